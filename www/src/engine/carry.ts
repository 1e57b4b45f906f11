// Fills what a new report still lacks from the one before, so that nothing flickers in a drag.

import type { Chart, Report, Row, Trace, Warning } from '../generated/types';

/** The charts that need no study: those with more than the present point before any has run. */
export function finishedCharts(report: Report): Set<string> {
  const drawn = (trace: Trace): boolean => trace.style !== 'points' || trace.x.length > 1;
  const finished = report.charts.filter((chart) => chart.heat ?? chart.traces.some(drawn));
  return new Set(finished.map((chart) => chart.id));
}

export function isOfCurve({ code }: Warning): boolean {
  return code.startsWith('sweep-');
}

/** The old curves with the new present point. Simulated points are not kept: they are evidence. */
function withOldCurves(fresh: Chart, old: Chart, rows: Row[]): Chart {
  const x = fresh.markers.find(({ kind }) => kind === 'present')?.x;
  const charted = rows.filter(({ metric }) => fresh.id.startsWith(`${metric}-by-`));
  const moved = (trace: Trace): Trace => {
    if (trace.pin !== undefined) return trace;
    const y = charted.find(
      (row) => row.subject === trace.subject && row.method === trace.method,
    )?.value;
    return { ...trace, present: typeof x === 'number' && y !== undefined ? [x, y] : undefined };
  };
  const traces = old.traces.filter((trace) => trace.style === 'line').map(moved);
  const targets = old.markers.filter(({ kind }) => kind === 'target');
  const markers = [...fresh.markers.filter(({ kind }) => kind !== 'target'), ...targets];
  return { ...old, traces, markers };
}

function withOldPins(fresh: Chart, old: Chart): Chart {
  if (fresh.traces.some((trace) => trace.pin)) return fresh;
  return { ...fresh, traces: [...fresh.traces, ...old.traces.filter((trace) => trace.pin)] };
}

export function carryOver(fresh: Report, old: Report, finished: Set<string>): Report {
  const charts = fresh.charts.map((chart) => {
    const before = old.charts.find(({ id, x }) => id === chart.id && x.label === chart.x.label);
    if (!before) return chart;
    return finished.has(chart.id)
      ? withOldPins(chart, before)
      : withOldCurves(chart, before, fresh.rows);
  });
  const missing = old.charts.filter(({ id }) => !charts.some((chart) => chart.id === id));
  const ofStudies = old.warnings.filter(isOfCurve);
  const own = fresh.warnings.filter((warning) => !isOfCurve(warning));
  return {
    ...fresh,
    charts: [...missing.filter(({ id }) => id === 'target'), ...charts],
    warnings: [...own, ...ofStudies],
    target: fresh.target ?? old.target,
    comparisons:
      fresh.comparisons.length < old.comparisons.length ? old.comparisons : fresh.comparisons,
  };
}
