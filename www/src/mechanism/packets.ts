// Packets on their way, the buffer, drops, acknowledgements and windows.
//
// An animation tells what happens at the bottleneck and at the sender. The travel between is drawn from
// the round trip: a sixth of it before the bottleneck, a third after, and a half on the way back.

import type { Diagram, PacketEvent, PacketAnimation } from '../generated/types';
import { packetCaptions, packets } from './packet-captions';
import { countUpTo, historyChart, type Clip } from './clip';
import type { Scene } from './scene';

const TRAVEL = { before: 1 / 6, after: 1 / 3, back: 1 / 2 };
/** At the usual speed a round trip takes this many seconds. */
const ROUND_TRIP_S = 2;
/** Acknowledgements run this far below the packets. */
const RETURN_LANE = 13;
const BUFFER = { width: 200, height: 16, rise: 52 };
/** With more senders, their windows are left to the chart. */
const MOST_LABELLED = 4;

const timeOf = ({ time }: PacketEvent): number => time;

function paintEvent(
  scene: Scene,
  diagram: Diagram,
  animation: PacketAnimation,
  event: PacketEvent,
  now: number,
): void {
  const { route, kind } = event;
  const links = diagram.routes[route]?.links ?? [];
  const cut = Math.max(0, links.indexOf(animation.link));
  const age = (now - event.time) / (animation.round_trips[route] ?? 1);
  const colour = kind === 'resent' ? scene.inks.ink : scene.colour(diagram, route);
  const packet = (way: number[], share: number): void => {
    if (share < 0 || share >= 1 || way.length === 0) return;
    const { x, y } = scene.along(way, share);
    scene.box(x - 2, y - 6, 4, 12, colour);
  };
  if (kind === 'departed') return packet(links.slice(cut), age / TRAVEL.after);
  if (kind === 'acked') {
    const share = (-age - TRAVEL.before) / TRAVEL.back;
    if (share < 0 || share >= 1) return;
    const { x, y } = scene.along(links, share);
    return scene.disc({ x, y: y + RETURN_LANE }, 2.2, colour);
  }
  if (kind === 'timeout') return;
  // A packet that a queue sheds may have come long before.
  if (kind !== 'shed') packet(links.slice(0, cut), 1 + age / TRAVEL.before);
  if (kind === 'queued' || kind === 'resent' || age < 0 || age >= 1) return;
  const { x, y } = scene.along([animation.link], kind === 'lost' ? 0.15 : 0);
  const { pen } = scene;
  const top = y + 18 + 22 * age;
  [pen.strokeStyle, pen.lineWidth, pen.globalAlpha] = [scene.inks.full, 2.5, 1 - age ** 3];
  pen.stroke(new Path2D(`M${x - 5} ${top}l10 10m0-10l-10 10`));
  pen.globalAlpha = 1;
}

function paintBuffer(
  scene: Scene,
  animation: PacketAnimation,
  queue: number,
  colour: string,
): void {
  const router = scene.along([animation.link], 0);
  const width = Math.min(BUFFER.width, scene.shapes.width / 3, 14 * animation.buffer);
  const [left, top] = [
    Math.max(3, router.x - (animation.round_trips.length > 1 ? 0 : width / 2)),
    router.y - BUFFER.rise,
  ];
  const full = queue >= animation.buffer;
  scene.tray(left, top, width, BUFFER.height);
  // The head of the queue is at the right, where it leaves.
  const slot = width / animation.buffer;
  const fill = full ? scene.inks.full : colour;
  if (slot < 4) scene.box(left + width - queue * slot, top, queue * slot, BUFFER.height, fill);
  for (let place = 1; slot >= 4 && place <= queue; place += 1) {
    scene.box(left + width - place * slot + 0.5, top, slot - 1, BUFFER.height, fill);
  }
  scene.write(`buffer ${queue} of ${Math.round(animation.buffer)}`, left + width + 8, top + 12);
}

export function packetClip(animation: PacketAnimation, diagram: Diagram, from: number): Clip {
  const { events, round_trips, duration } = animation;
  const longest = Math.max(...round_trips);
  const ofSenders = round_trips.map((_, route) =>
    events.filter((it) => it.route === route && (it.kind === 'acked' || it.kind === 'timeout')),
  );
  const firsts = round_trips.map((_, route) => events.find((it) => it.route === route));
  const [last, least] = [events.at(-1)?.time ?? duration, from + 2 * longest];
  const to = Math.min(duration, Math.max(least, last));
  const key =
    last < least && least < duration
      ? 'A round trip here holds too many packets, so only some are drawn. Lower the capacity to see all.'
      : 'Bars are packets, dots are acknowledgements, and a cross is a loss.';
  const several = round_trips.length > 1;
  const paint = (scene: Scene, now: number): void => {
    const [first, last] = [now - longest, now + longest].map((it) => countUpTo(events, it, timeOf));
    for (const event of events.slice(first, last))
      paintEvent(scene, diagram, animation, event, now);
    const queue = events[countUpTo(events, now, timeOf) - 1]?.queue ?? 0;
    paintBuffer(scene, animation, queue, several ? scene.inks.muted : scene.colour(diagram, 0));
    for (const [route, own] of ofSenders.slice(0, MOST_LABELLED).entries()) {
      const latest = own[countUpTo(own, now, timeOf) - 1] ?? firsts[route];
      const { x, y } = scene.along(diagram.routes[route]?.links ?? [], 0);
      const state = latest?.state ? `, ${latest.state}` : '';
      if (latest)
        scene.write(
          `window ${packets(latest.window)}${state}`,
          x + (several ? 36 : -6),
          y + (several ? 30 : 50),
        );
    }
  };
  return {
    from,
    to,
    duration,
    opening: Math.max(0, (events[0]?.time ?? 0) - longest / 2),
    pace: Math.min(...round_trips) / ROUND_TRIP_S,
    lead: longest,
    captions: packetCaptions(animation, diagram),
    key,
    chart: historyChart(diagram, [from, to], { label: 'Window', unit: 'packets' }, (route) =>
      (ofSenders[route] ?? []).map(({ time, window }) => [time, window]),
    ),
    paint,
  };
}
