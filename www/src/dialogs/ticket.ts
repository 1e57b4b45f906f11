import { html } from 'lit';
import { factsOf } from '../results/advice';
import { linkTo } from '../state/address';
import type { Lab } from '../state/lab';
import { textOf } from '../state/pointer';
import { Dialog } from './dialog';

/** A measurement's finding, with its remedies and its link, as text to send. */
export function ticketDialog(lab: Lab, host: Element): void {
  const { answer, remedies = [] } = lab.result.report ?? {};
  const part = (heading: string, lines: string[]): string[] =>
    lines.length > 0 ? ['', heading, ...lines.map((line) => `- ${line}`)] : [];
  const cures = remedies.map(({ label, text, commands }) =>
    [`${label}: ${text}`, ...commands.map((it) => `  ${it.place}: ${it.text}`)].join('\n'),
  );
  const text = [
    answer?.sentence,
    ...part('Evidence', [...factsOf(lab, 'evidence'), ...factsOf(lab, 'finding').slice(1)]),
    ...part('To be sure', factsOf(lab, 'next_step')),
    ...part('What would help, by the model', cures),
    ...part('Assumed', textOf(lab.scenario.notes).split('\n').filter(Boolean)),
    '',
    linkTo(lab.scenario, location.href),
  ].join('\n');
  const dialog: Dialog = new Dialog(
    'Copy for a ticket',
    () => html`${dialog.copyable('The finding', text, 16)}`,
  );
  dialog.open(host, 'wide');
}
