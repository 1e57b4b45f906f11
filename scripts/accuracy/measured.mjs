// The ns-2 tables in tests/reference/ns2, as scenarios with the values that ns-2 measured.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../shell.mjs';

/**
 * One number that ns-2 measured. `label` holds the cells that tell its run from the others.
 * @typedef {object} Measurement
 * @property {(string | number)[]} label
 * @property {object} scenario
 * @property {string} subject
 * @property {string} metric
 * @property {number} value
 * @property {number} [ci95]
 */

/** @typedef {any} Run A row of a table, with a number for each of its headings. */

/** @type {(name: string) => Run[]} */
function readTable(name) {
  const text = readFileSync(join(root, 'tests/reference/ns2', `${name}.csv`), 'utf8');
  const [header = '', ...lines] = text.trim().split(/\r?\n/);
  const keys = header.split(',');
  return lines.map((line) => Object.fromEntries(line.split(',').map((x, i) => [keys[i], +x])));
}

/** @type {(row: Run) => object[]} */
const links = (row) => [
  { name: 'link', capacity: row.capacity_mbps * 1e6, buffer: row.buffer_packets },
];

/**
 * The window that the ns-2 scripts give a Reno sender, for the table that does not list it.
 * @type {(row: Run, rtt: number) => number}
 */
function accessWindow(row, rtt) {
  const [access, link] = [0.012 / row.access_mbps, 0.012 / row.capacity_mbps];
  return Math.ceil((rtt / 1e3 + access + row.buffer_packets * link) / access - 1e-9) + 1;
}

/** @type {(metric: 'queue' | 'throughput') => Measurement[]} */
export function windowRuns(metric) {
  return [...readTable('window'), ...readTable('window_extra')].map((row) => {
    const { access_mbps, bottleneck_mbps, buffer_packets, rtt_ms, max_window_packets } = row;
    const source = {
      name: 'tcp',
      access_rate: access_mbps * 1e6,
      rtt: rtt_ms / 1e3,
      max_window: max_window_packets,
    };
    // ns-2 leaves the packet in service out of its queue.
    const queue = row.mean_queue_packets + row.throughput_mbps / bottleneck_mbps;
    return {
      label: [access_mbps, bottleneck_mbps, buffer_packets, rtt_ms, max_window_packets],
      scenario: {
        model: 'window',
        capacity: bottleneck_mbps * 1e6,
        buffer: buffer_packets,
        duration: row.duration_s,
        sources: [source],
      },
      subject: 'system',
      metric,
      value: metric === 'queue' ? queue : row.throughput_mbps * 1e6,
    };
  });
}

/** @type {(metric: 'throughput' | 'loss') => Measurement[]} */
export function persistentRuns(metric) {
  const rows = readTable('persistent').filter((row) => metric !== 'loss' || row.loss_rate > 0);
  return rows.map((row) => {
    const flow = {
      name: 'all',
      route: ['link'],
      connections: row.flows,
      rtt: row.rtt_ms / 1e3,
      access_rate: row.access_mbps * 1e6,
      max_window: row.window_packets,
    };
    return {
      label: [row.buffer_packets, row.rtt_ms, row.flows],
      scenario: { model: 'sharing', variant: 'reno', links: links(row), flows: [flow] },
      metric,
      ...(metric === 'loss'
        ? { subject: 'link', value: row.loss_rate, ci95: row.ci95_loss_rate }
        : { subject: 'all', value: row.goodput_mbps * 1e6, ci95: row.ci95_goodput_mbps * 1e6 }),
    };
  });
}

/**
 * Classes that share equally the load that the run really drew.
 * @type {(row: Run, rtts: number[], sizeLaw: string) => object}
 */
function transfers(row, rtts, sizeLaw) {
  const classes = rtts.map((rtt) => ({
    name: `${rtt} ms`,
    route: ['link'],
    traffic: (row.measured_load * row.capacity_mbps * 1e6) / rtts.length,
    file_size: `${row.size_packets} packets`,
    size_law: sizeLaw,
    rtt: rtt / 1e3,
    access_rate: row.access_mbps * 1e6,
    max_window: accessWindow(row, rtt),
  }));
  return { model: 'transfers', variant: 'reno', links: links(row), classes };
}

/** @type {(row: Run, rtt: number) => Omit<Measurement, 'scenario' | 'value'>} */
const transferTime = (row, rtt) => ({
  label: [row.access_mbps, row.buffer_packets, rtt, row.measured_load.toFixed(2)],
  subject: `${rtt} ms`,
  metric: 'transfer_time',
});

/** @type {() => Measurement[]} */
export function oneClassRuns() {
  return readTable('flows').map((row) => ({
    ...transferTime(row, row.rtt_ms),
    scenario: transfers(row, [row.rtt_ms], 'fixed'),
    value: row.mean_transfer_s,
    ci95: row.ci95_s,
  }));
}

/** @type {() => Measurement[]} */
export function twoClassRuns() {
  return readTable('two_class').flatMap((row) =>
    [1, 2].map((nth) => ({
      ...transferTime(row, row[`rtt${nth}_ms`]),
      scenario: transfers(row, [row.rtt1_ms, row.rtt2_ms], 'exponential'),
      value: row[`mean_transfer${nth}_s`],
      ci95: row[`ci95_${nth}_s`],
    })),
  );
}
