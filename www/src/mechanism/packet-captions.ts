// The moments of an animation of packets that are worth stopping at: each loss and each answer to one,
// and otherwise one a round trip.

import { formatValue } from 'flowlab-wasm';
import type { Diagram, PacketEvent, PacketAnimation } from '../generated/types';
import type { Caption } from './clip';

/** A window that falls below this share of its recent height has been cut. */
const CUT = 0.85;

export const packets = (count: number): string => formatValue(Math.round(count), 'packets');

/** What one sender has done lately. */
interface Sender {
  /** Its window at the last caption that told of it, or the highest since. */
  peak: number;
  state?: string;
  /** Whether the cut of the present recovery has been told. */
  isCut?: boolean;
  /** When each kind of news was last told. A burst is told once. */
  told: Record<string, number>;
}

function news(
  event: PacketEvent,
  sender: Sender,
  name: string,
  buffer: number,
  later: () => PacketEvent | undefined,
): [string, string] | undefined {
  const { kind, window, state } = event;
  switch (kind) {
    case 'dropped':
      return [
        'loss',
        `A packet of ${name} found the buffer full, at ${packets(buffer)}, and was dropped. The sender does not know yet.`,
      ];
    case 'shed':
      return [
        'loss',
        `The queue dropped a packet of ${name} before it was full, to make the sender slow down.`,
      ];
    case 'lost':
      return [
        'loss',
        `A packet of ${name} is lost at random. The sender cannot tell that from congestion.`,
      ];
    case 'resent':
      return [kind, `The sender of ${name} has learnt of a loss, and sends the packet again.`];
    case 'timeout':
      return [
        kind,
        `No acknowledgement has come in time, so ${name} starts again from a window of ${packets(window)}.`,
      ];
    case 'acked':
      if (window < CUT * sender.peak && !sender.isCut) {
        // A cut is spread over the recovery, so its size shows only once that has ended.
        const end = event.recovering ? later() : event;
        const size = end
          ? `from ${packets(sender.peak)} to ${Math.round(end.window)}`
          : `from ${packets(sender.peak)}`;
        return [
          'cut',
          `The window of ${name} is being cut ${size}${state ? `, in ${state}` : ''}.`,
        ];
      }
      return state && sender.state && state !== sender.state
        ? [
            state,
            `With a window of ${packets(window)}, the state of ${name} goes from “${sender.state}” to “${state}”.`,
          ]
        : undefined;
    default:
      return undefined;
  }
}

export function packetCaptions(
  { events, round_trips, buffer }: PacketAnimation,
  { routes }: Diagram,
): Caption[] {
  const senders = round_trips.map((): Sender => ({ peak: 0, told: {} }));
  const captions: Caption[] = [];
  /** For each route, since the last caption: its window then, and its acknowledgements. */
  let since = new Map<number, { window: number; acks: number }>();
  const add = (time: number, text: string): void => {
    if (captions.at(-1)?.time === time) return;
    captions.push({ time, tell: () => text });
    since = new Map();
  };
  for (const [at, event] of events.entries()) {
    const { time, route, kind, window, state } = event;
    const [sender, roundTrip = 0] = [senders[route], round_trips[route]];
    if (!sender) continue;
    const name = `“${routes[route]?.name ?? route}”`;
    if (captions.length === 0)
      add(
        time,
        `At first the window of ${name} is ${packets(window)}: so many may be on their way at once.`,
      );
    const own = since.get(route) ?? { window, acks: 0 };
    since.set(route, own);
    if (kind === 'acked') own.acks += 1;
    /** The event that shows the window at the end of this recovery, before any timeout. */
    const recovered = (): PacketEvent | undefined => {
      let last = event;
      for (const it of events.slice(at + 1).filter((other) => other.route === route)) {
        if (it.kind === 'timeout') return last;
        if (it.kind !== 'acked') continue;
        if (!it.recovering) return it;
        last = it;
      }
      return undefined;
    };
    const [topic, text] = news(event, sender, name, buffer, recovered) ?? [];
    if (topic && text && time > (sender.told[topic] ?? -Infinity) + 2 * roundTrip) {
      sender.told[topic] = time;
      add(time, text);
    } else if (kind === 'acked' && time >= (captions.at(-1)?.time ?? 0) + roundTrip) {
      const [before, now] = [Math.round(own.window), Math.round(window)];
      const change =
        now === before ? 'stays at' : `${now > before ? 'grows' : 'falls'} from ${before} to`;
      const acks =
        own.acks === 1 ? 'An acknowledgement comes' : `${own.acks} acknowledgements come`;
      add(time, `${acks} back, and the window of ${name} ${change} ${packets(now)}.`);
    }
    if (kind === 'acked' || kind === 'timeout') {
      const isLow = topic === 'cut' || kind === 'timeout' || sender.isCut;
      sender.peak = isLow ? window : Math.max(sender.peak, window);
      sender.isCut = event.recovering && (topic === 'cut' || sender.isCut);
      sender.state = state;
    }
  }
  return captions;
}
