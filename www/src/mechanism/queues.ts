// The two queues of a line, with each waiting packet as wide as it is large.

import { formatValue } from 'flowlab-wasm';
import type { Diagram, QueueAnimation, QueuedPacket } from '../generated/types';
import { countUpTo, historyChart, type Caption, type Clip } from './clip';
import type { Scene } from './scene';

/** The simulated seconds in a real one, and those between two captions. */
const [PACE, STEP] = [0.1, 0.05];
const TRAY = { height: 18, margin: 70 };
/** A tray is never shorter than this many bytes, and a packet never thinner than this. */
const [LEAST_BYTES, THINNEST] = [30_000, 1.5];
/** A drop stays on show for this many simulated seconds. */
const DROP_SHOWN = 0.08;

const leaves = ({ left }: QueuedPacket): number => left;

export function queueClip(animation: QueueAnimation, diagram: Diagram, from: number): Clip {
  const { opening, to, duration } = animation;
  const ways = diagram.links.map((_, link) => animation.packets.filter((it) => it.link === link));
  const waiting = (packets: QueuedPacket[], now: number): QueuedPacket[] =>
    packets.slice(countUpTo(packets, now, leaves)).filter(({ entered }) => entered <= now);
  const times = Array.from({ length: 1 + (to - from) / STEP }, (_, nth) => from + nth * STEP);
  const bytes = (packets: QueuedPacket[]): number => packets.reduce((sum, it) => sum + it.size, 0);
  const scales = ways.map((packets) =>
    Math.max(LEAST_BYTES, ...times.map((time) => 1.05 * bytes(waiting(packets, time)))),
  );
  /** How long the last of a queue has to wait. */
  const wait = (queue: QueuedPacket[], now: number): number => (queue.at(-1)?.left ?? now) - now;

  const paint = (scene: Scene, now: number): void => {
    const { width, height } = scene.shapes;
    const room = width - 2 * TRAY.margin;
    for (const [link, packets] of ways.entries()) {
      const [top, queue] = [link === 0 ? -14 : height - 6, waiting(packets, now)];
      scene.tray(TRAY.margin, top, room, TRAY.height);
      // The way down leaves at the right, towards the home, and the way up at the left.
      let used = 0;
      const marks = queue.map(({ size, route }) => {
        const length = (room * size) / (scales[link] ?? 1);
        const left = link === 0 ? room - used - length : used;
        used += length;
        return { left: TRAY.margin + Math.max(0, Math.min(room - length, left)), length, route };
      });
      for (const { left, length, route } of marks.toSorted((a, b) => b.length - a.length)) {
        const drawn = Math.max(THINNEST, length > 4 ? length - 1 : length);
        scene.box(left, top, drawn, TRAY.height, scene.colour(diagram, route));
      }
      const recent = packets.slice(
        ...[now - DROP_SHOWN, now].map((it) => countUpTo(packets, it, leaves)),
      );
      scene.write(diagram.links[link]?.name ?? '', TRAY.margin - 44, top + 14);
      if (recent.some(({ dropped }) => dropped))
        scene.write('✕ drop', TRAY.margin + room + 8, top + 14, scene.inks.full);
    }
  };
  const caption = (time: number): Caption => ({
    time,
    tell: () =>
      ways
        .map((packets, link) => {
          const [name, queue] = [diagram.links[link]?.name, waiting(packets, time)];
          if (queue.length < 2) return `Nothing waits on the way ${name}.`;
          return `${queue.length} packets wait on the way ${name}, the last for ${formatValue(wait(queue, time), 's')}.`;
        })
        .join(' '),
  });
  const routes = diagram.links.map(({ name }, link) => {
    return { name, colour: diagram.routes.length + link, links: [], note: '', path: '' };
  });
  return {
    from,
    to,
    duration,
    opening,
    pace: PACE,
    lead: 0,
    captions: times.map(caption),
    key: 'Each bar is a waiting packet in its activity’s colour. The thin ones are a call’s, and acknowledgements.',
    chart: historyChart({ ...diagram, routes }, [from, to], { label: 'Wait', unit: 's' }, (link) =>
      times.map((time) => [time, wait(waiting(ways[link] ?? [], time), time)]),
    ),
    paint,
  };
}
