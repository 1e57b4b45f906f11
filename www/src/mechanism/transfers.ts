// Transfers that arrive, share the links and leave.

import { formatValue } from 'flowlab-wasm';
import type { Diagram, AnimatedTransfer, TransferAnimation } from '../generated/types';
import { countUpTo, historyChart, type Caption, type Clip } from './clip';
import type { Scene } from './scene';

/** At the usual speed, the middling transfer takes this many seconds. */
const TRANSFER_S = 4;
/** And the whole animation at most this many. */
const LONGEST_S = 150;
const SHARES = { width: 240, height: 14, drop: 12, underNames: 26 };

const middle = (values: number[]): number | undefined =>
  values.sort((a, b) => a - b)[values.length >> 1];

class Transfers {
  readonly #animation: TransferAnimation;
  readonly #diagram: Diagram;
  readonly #usualBits: number;

  constructor(animation: TransferAnimation, diagram: Diagram) {
    [this.#animation, this.#diagram] = [animation, diagram];
    this.#usualBits = middle(animation.transfers.map(({ bits }) => bits)) ?? 1;
  }

  #time(moment: number): number {
    return this.#animation.times[moment] ?? Infinity;
  }

  #clock(moment: number, route: number): number {
    return this.#animation.clocks[moment]?.[route] ?? 0;
  }

  /** That of each of a route's transfers, from this moment to the next. */
  #rate(moment: number, route: number): number {
    const bits = this.#clock(moment + 1, route) - this.#clock(moment, route);
    return Math.max(0, bits / (this.#time(moment + 1) - this.#time(moment)) || 0);
  }

  #active(moment: number): AnimatedTransfer[] {
    return this.#animation.transfers.filter(
      ({ start, end }) => start <= moment && moment < (end ?? Infinity),
    );
  }

  #tell(moment: number): string {
    const { transfers } = this.#animation;
    const active = this.#active(moment);
    const count = active.length === 1 ? '1 transfer is' : `${active.length} transfers are`;
    const ended = transfers.find(({ end }) => end === moment);
    const own = ended ?? transfers.find(({ start }) => start === moment);
    if (!own || moment === 0) return `${count} under way.`;
    const name = `“${this.#diagram.routes[own.route]?.name ?? own.route}”`;
    const size = formatValue(own.bits / 8, 'B');
    const what = ended
      ? `A transfer of ${size} on ${name} ends, after ${formatValue(this.#time(moment) - this.#time(ended.start), 's')}.`
      : `A transfer of ${size} starts on ${name}.`;
    const rate = this.#rate(moment, own.route);
    return `${what} ${count} under way${rate > 0 ? `, and each on ${name} gets ${formatValue(rate, 'bit/s')}` : ''}.`;
  }

  captions(): Caption[] {
    const moments = new Set(
      this.#animation.transfers.flatMap(({ start, end }) => [start, end ?? start]),
    );
    return [...moments]
      .sort((a, b) => a - b)
      .map((moment) => ({ time: this.#time(moment), tell: () => this.#tell(moment) }));
  }

  counts(route: number): [number, number][] {
    const changes = this.#animation.times.map(() => 0);
    for (const { start, end } of this.#animation.transfers.filter((it) => it.route === route)) {
      changes[start] = (changes[start] ?? 0) + 1;
      if (end !== null) changes[end] = (changes[end] ?? 0) - 1;
    }
    let count = 0;
    return changes.map((change, moment) => [this.#time(moment), (count += change)]);
  }

  /** Under each link that is ever busy: its capacity, with a slice for each transfer. */
  #paintShares(scene: Scene, active: AnimatedTransfer[], moment: number): void {
    const { nodes, links, routes } = this.#diagram;
    const busiest = Math.max(...links.map(({ load }) => load));
    for (const [index, { capacity, load }] of links.entries()) {
      const shape = scene.shapes.links[index];
      if (!shape || load < busiest / 3) continue;
      const width = Math.min(SHARES.width, 0.8 * shape.room);
      const top = shape.middle.y + (nodes.some(Boolean) ? SHARES.underNames : SHARES.drop);
      let left = shape.middle.x - width / 2;
      scene.tray(left, top, width, SHARES.height);
      for (const { route } of active.filter((it) => routes[it.route]?.links.includes(index))) {
        const slice = (width * this.#rate(moment, route)) / capacity;
        scene.box(
          left,
          top,
          slice > 3 ? slice - 1 : slice,
          SHARES.height,
          scene.colour(this.#diagram, route),
        );
        left += slice;
      }
    }
  }

  paint(scene: Scene, now: number): void {
    const moment =
      Math.min(
        this.#animation.times.length - 1,
        countUpTo(this.#animation.times, now, (it) => it),
      ) - 1;
    const active = this.#active(moment).sort((a, b) => a.route - b.route);
    if (scene.shapes.roomy) this.#paintShares(scene, active, moment);
    for (const { route, bits, start } of active) {
      const links = this.#diagram.routes[route]?.links;
      if (!links) continue;
      const lately = this.#rate(moment, route) * (now - this.#time(moment));
      const place = scene.along(
        links,
        (this.#clock(moment, route) + lately - this.#clock(start, route)) / bits,
      );
      const radius = Math.max(2.5, Math.min(10, 5 * Math.cbrt(bits / this.#usualBits)));
      scene.disc(place, radius + 1, scene.inks.paper);
      scene.disc(place, radius, scene.colour(this.#diagram, route));
    }
  }
}

export function transferClip(animation: TransferAnimation, diagram: Diagram): Clip {
  const { times, transfers } = animation;
  const player = new Transfers(animation, diagram);
  const whole = times.at(-2) ?? 0;
  const lasted = transfers.flatMap(({ start, end }) =>
    end === null ? [] : [(times[end] ?? 0) - (times[start] ?? 0)],
  );
  const usual = middle(lasted) ?? whole;
  // On an idle link, the usual transfer's pace would leave the picture empty for most of the time.
  const pace = Math.max(usual / TRANSFER_S, whole / times.length / 2);
  const duration = Math.min(whole, pace * LONGEST_S);
  return {
    from: 0,
    to: duration,
    duration,
    // The simulation starts all its first transfers at once.
    opening: Math.min(3 * usual, duration / 2),
    pace,
    lead: 0,
    captions: player.captions().filter(({ time }) => time <= duration),
    key: 'A dot is a file, as far along as it is done. A tray is a link’s capacity, with a slice for each file.',
    chart: historyChart(diagram, [0, duration], { label: 'Transfers', unit: 'count' }, (route) =>
      player.counts(route).filter(([time]) => time <= duration),
    ),
    paint: (scene, now) => player.paint(scene, now),
  };
}
