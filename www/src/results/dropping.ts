// A click on one of `window`'s charts drops the packet that was sent then.
import type { Chart, Series } from '../generated/types';
import type { Lab } from '../state/lab';
import { get, listOf } from '../state/pointer';

function sentOf(lab: Lab): Series | undefined {
  return lab.result.report?.series.find(({ metric }) => metric === 'sent');
}

export function canDrop(lab: Lab, chart: Chart): boolean {
  return ['window', 'sequence', 'ladder'].includes(chart.id) && sentOf(lab) !== undefined;
}

export function dropAt(lab: Lab, time: number): void {
  const { x: times = [], y: numbers = [], subject = '' } = sentOf(lab) ?? {};
  const distances = times.map((it) => Math.abs(it - time));
  const packet = numbers[distances.indexOf(Math.min(...distances))];
  const script = listOf(lab.scenario.script);
  const name = `packet ${packet} is lost`;
  if (packet == null || script.some((row) => get(row, '/name') === name)) return;
  lab.set('/script', [...script, { name, action: 'drop', packet, source: subject }]);
}
