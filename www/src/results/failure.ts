// The failure that the reader has chosen, and the network while it lasts.

import type { Diagram, Failure } from '../generated/types';
import type { Lab } from '../state/lab';
import { listOf } from '../state/pointer';

/** There is none until the study has come to it. */
export function shownFailure(lab: Lab): Failure | undefined {
  const [first] = listOf(lab.view('failed'));
  if (first === undefined) return undefined;
  return lab.result.report?.failures?.failures.find(({ links }) => links[0] === first);
}

const diagrams = new WeakMap<Failure, Diagram>();

/** The network, with that failure's loads. Its routes are then left out, as they are those of before. */
export function shownDiagram(lab: Lab): Diagram | undefined {
  const [diagram, failure] = [lab.result.report?.diagram, shownFailure(lab)];
  if (!diagram || !failure) return diagram;
  if (!diagrams.has(failure)) {
    const loads = new Map(failure.loads.map(({ link, load }) => [link, load]));
    const links = diagram.links.map((link, nth) => ({
      ...link,
      load: loads.get(nth) ?? link.load,
    }));
    diagrams.set(failure, { ...diagram, links, routes: [] });
  }
  return diagrams.get(failure);
}
