// Which methods are on show: the one that answers and any simulation, until the rest are asked for.

import type { Chart, Report, Trace, Warning } from '../generated/types';
import type { Lab } from '../state/lab';

/** Among the names of charts, these stand for the network, and for the network in motion. */
export const DIAGRAM = 'diagram';
export const MECHANISM = 'mechanism';

/** A curve that only other methods give, such as a pin's, keeps the most trusted of them. */
function withoutMethods(chart: Chart, hidden: string[]): Chart {
  const isHidden = ({ method }: Trace): boolean => hidden.includes(method);
  if (!chart.traces.some(isHidden)) return chart;
  const alike = (a: Trace, b: Trace): boolean => a.pin === b.pin && a.subject === b.subject;
  const outranked = (trace: Trace): boolean =>
    chart.traces.some((it) => alike(it, trace) && (!isHidden(it) || it.dash < trace.dash));
  return { ...chart, traces: chart.traces.filter((it) => !isHidden(it) || !outranked(it)) };
}

function narrowed(lab: Lab, report: Report): Report {
  const others = lab.model.methods.filter(
    ({ name, simulated, beside }) => !simulated && !beside && name !== report.answer?.method,
  );
  const hidden = others.map(({ name }) => name);
  const shown = ({ method }: { method: string }): boolean => !hidden.includes(method);
  const sources = ({ heat, traces }: Chart): { method: string }[] => (heat ? [heat] : traces);
  const wanted = (chart: Chart, index: number): boolean =>
    index === 0 || chart.id === lab.view('chart') || !!chart.study || sources(chart).some(shown);
  const charts = report.charts.filter(wanted).map((chart) => withoutMethods(chart, hidden));
  const drawn = new Set(charts.flatMap(sources).map(({ method }) => method));
  // That a method was left out matters if it would have given the answer.
  const passedOver = (method: string): boolean =>
    !report.rows.some((row) => row.method === method) &&
    lab.usualMethods.indexOf(method) < lab.usualMethods.indexOf(report.answer?.method ?? '');
  const applies = (warning: Warning): boolean =>
    shown(warning) || drawn.has(warning.method) || passedOver(warning.method);
  return {
    ...report,
    charts,
    rows: report.rows.filter(shown),
    facts: report.facts.filter(shown),
    warnings: report.warnings.filter(applies),
    comparisons: report.comparisons.map((it) =>
      it.kind === 'pin' && it.rows.some(shown) ? { ...it, rows: it.rows.filter(shown) } : it,
    ),
  };
}

const narrowings = new WeakMap<Report, { chart: unknown; report: Report }>();

/** The report, less the methods that are not on show. */
export function shownReport(lab: Lab): Report | undefined {
  const [{ report }, chart] = [lab.result, lab.view('chart')];
  if (!report?.answer?.method || lab.compares) return report;
  let known = narrowings.get(report);
  if (!known || known.chart !== chart) {
    narrowings.set(report, (known = { chart, report: narrowed(lab, report) }));
  }
  return known.report;
}

export function shownCharts(lab: Lab): Chart[] {
  return shownReport(lab)?.charts ?? [];
}

/** Whether the network can be shown in motion. */
export function hasMechanism({ model, result: { report } }: Lab): boolean {
  const steps = report?.timeline?.lit.length ?? 0;
  return report?.diagram !== undefined && (steps > 0 || model.methods.some((it) => it.animated));
}

/** The name of the picture that leads: the reader's choice if there is such, or the first chart. */
export function leadingPicture(lab: Lab): string | undefined {
  const [chosen, charts] = [lab.view('chart'), shownCharts(lab)];
  if (lab.scenario.failures && lab.view('failed')) return DIAGRAM;
  if (chosen === DIAGRAM || (chosen === MECHANISM && hasMechanism(lab))) return chosen;
  return (charts.find(({ id }) => id === chosen) ?? charts[0])?.id;
}
