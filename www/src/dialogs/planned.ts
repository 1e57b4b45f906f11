// A provider's plan for a colleague: as CSV, and as a report of a page or two.

import { formatValue } from 'flowlab-wasm';
import { html, nothing, render, type TemplateResult } from 'lit';
import type { Field, Report, UpgradePlan } from '../generated/types';
import { lazily } from '../lazy';
import { childrenOf, count, Folds, outline, rate } from '../provider/outline';
import { planTable, spendingLines } from '../provider/table';
import { linkTo } from '../state/address';
import type { Lab } from '../state/lab';
import { get, isObject, listOf, textOf } from '../state/pointer';
import { save } from '../state/save';
import base from '../styles/base.css?inline';
import paper from '../styles/paper.css?inline';
import tree from '../styles/tree.css?inline';
import { sourceOf } from './sources';

/** The links of a plan that fit the report, and the longest link that is printed whole. */
const [MOST_LINKS, LONGEST_PRINTED] = [25, 1500];

function planSection(plan: UpgradePlan): TemplateResult {
  const table = planTable(plan);
  const rest = plan.links.slice(MOST_LINKS);
  const due = rest.filter(({ upgrade }) => upgrade).length;
  const line = (_: unknown, index: number): TemplateResult =>
    html`<tr>
      ${table.row(index).map((cell, at) => html`<td class=${at > 0 ? 'value' : ''}>${cell}</td>`)}
    </tr>`;
  return html`<h2>The plan</h2>
    ${[plan.sentence, ...spendingLines(plan)].map((text) => html`<p>${text}</p>`)}
    <table class="plan">
      <thead>
        <tr>
          <th>${table.keys}</th>
          ${table.values.map((label) => html`<th class="value">${label}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${plan.links.slice(0, MOST_LINKS).map(line)}
      </tbody>
    </table>
    ${rest.length > 0 ? html`<p class="help">The CSV has ${count(rest.length)} more links, of which ${count(due)} need an upgrade.</p>` : nothing}`;
}

function assumptions(lab: Lab, report: Report): string[] {
  const { scenario, model, inputs } = lab;
  const listed = (fields: Field[], prefix: string): string[] =>
    fields.flatMap(({ key, label, kind }) => {
      const pointer = `${prefix}/${key}`;
      const [given, source] = [get(scenario, pointer), sourceOf(scenario, pointer)];
      if (kind.type === 'group') return given === undefined ? [] : listed(kind.fields, pointer);
      if (kind.type === 'table' && given)
        return [`${label}: ${count(listOf(given).length)} rows (${source}).`];
      if (kind.type !== 'number' || ['packet_size', 'assumed_capacity'].includes(key)) return [];
      const value =
        inputs.find(({ path }) => path === pointer)?.value ??
        (given === undefined ? kind.default : undefined);
      const text = value == null ? textOf(given) : formatValue(value, kind.unit);
      return text ? [`${label}: ${text} (${source}).`] : [];
    });
  const settings = listed(
    [...model.fields, ...model.studies.filter(({ key }) => key === 'upgrades')],
    '',
  );
  const offers = listOf(get(scenario, '/upgrades/sizes'))
    .filter(isObject)
    .map(
      ({ size, once, monthly, kind }) =>
        `${textOf(size)}${kind ? ` for ${textOf(kind)}` : ''} at ${textOf(once ?? 0)} and ${textOf(monthly ?? 0)} a month`,
    );
  const sizes = report.upgrades
    ? [
        `Links come in ${(offers.length > 0 ? offers : report.upgrades.sizes.map(rate)).join(', ')} (${sourceOf(scenario, '/upgrades/sizes')}).`,
      ]
    : [];
  const warnings = report.warnings
    .filter(({ study }) => study !== 'sweep')
    .map(({ message }) => message);
  return [[...settings, ...sizes].join(' '), ...warnings];
}

function linkSection(lab: Lab): TemplateResult {
  const link = linkTo(lab.scenario, location.href);
  if (link === undefined)
    return html`<p>The scenario is too large for a link. Ask for its file.</p>`;
  return html`<p><a href=${link}>Open this scenario in flowlab</a></p>
    ${link.length > LONGEST_PRINTED ? nothing : html`<p class="address">${link}</p>`}`;
}

/** The report as a whole HTML document. */
async function reportPage(lab: Lab, report: Report): Promise<string> {
  const { caveats } = await lazily(() => import('../results/explanation'));
  const title = textOf(lab.scenario.title) || lab.model.question;
  const children = childrenOf(report.tree ?? []);
  const content = html`<h1>${title}</h1>
    <p class="help">${textOf(lab.scenario.notes)}</p>
    <p class="lead">${report.answer?.sentence}</p>
    ${
      report.tree
        ? html`<h2>The tree</h2>
            ${outline(report.tree, children, new Folds().lines(children), report.upgrades?.promise)}`
        : nothing
    }
    ${report.upgrades ? planSection(report.upgrades) : nothing}
    <h2>Assumptions</h2>
    <ul>
      ${[...assumptions(lab, report), ...caveats(lab.model)].map((text) => html`<li>${text}</li>`)}
    </ul>
    ${linkSection(lab)}`;
  const page = document.implementation.createHTMLDocument(title);
  render(content, page.body);
  const body = page.body.innerHTML.replace(/<!--.*?-->/g, '');
  return `<!doctype html><html lang="en"><meta charset="utf-8">${page.head.innerHTML}<style>${base}${tree}${paper}</style><body>${body}</html>`;
}

function print(content: string): void {
  const frame = Object.assign(document.createElement('iframe'), {
    className: 'unseen',
    title: 'Report',
    srcdoc: content,
  });
  frame.addEventListener('load', () => {
    frame.contentWindow?.addEventListener('afterprint', () => frame.remove());
    frame.contentWindow?.print();
  });
  document.body.append(frame);
}

export async function savePlan(lab: Lab, format: 'csv' | 'html' | 'print'): Promise<void> {
  const { report } = lab.result;
  if (!report) return;
  if (format === 'print') return print(await reportPage(lab, report));
  if (format === 'html') return save(lab, 'report', format, await reportPage(lab, report));
  const { upgradesCsv } = await lab.engine.full();
  if (report.upgrades) save(lab, 'plan', format, upgradesCsv(report.upgrades));
}
