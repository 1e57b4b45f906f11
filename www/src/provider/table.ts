// An upgrade plan as a table to read.

import type { LinkPlan, Upgrade, UpgradePlan } from '../generated/types';
import type { Data } from '../results/data';
import { count, rate, ratio } from './outline';

/** The plans that a budget leaves short are named up to this many. */
const MOST_NAMED = 6;

function when({ year }: Upgrade): string {
  return year === 0 ? 'now' : `year ${year}`;
}

/** The spending by year, and who the budget leaves short. */
export function spendingLines({ spending }: UpgradePlan): string[] {
  if (!spending?.total) return [];
  const { years, left_short: short } = spending;
  const named = short.slice(0, MOST_NAMED).map(([name, users]) => `${name} (${count(users)})`);
  const more =
    short.length > MOST_NAMED ? `, and ${count(short.length - MOST_NAMED)} more plans` : '';
  return [
    `Spending by year: ${years.map((spent, year) => `${count(Math.round(spent))} in year ${year}`).join('; ')}.`,
    ...(short.length > 0 ? [`Left short by the budget: ${named.join(', ')}${more}.`] : []),
  ];
}

/** The columns for prices and for other growths, in a plan that has them. */
function extras({ spending, growths }: UpgradePlan): [string, (link: LinkPlan) => string][] {
  const cost = ({ upgrade }: LinkPlan): string =>
    upgrade?.price
      ? count(Math.round(upgrade.price.total)) + (upgrade.price.funded ? '' : ', not funded')
      : '–';
  const outlook = (at: 0 | 1): [string, (link: LinkPlan) => string] => [
    `At ${Math.round(100 * (growths?.[2 * at] ?? 0))}% growth`,
    ({ outlooks }) => {
      const due = outlooks?.[at];
      return due ? `${due.text}, ${when(due)}` : '–';
    },
  ];
  const always = ({ upgrade, outlooks }: LinkPlan): string =>
    upgrade && outlooks?.every(Boolean) ? 'yes' : '–';
  const columns: ReturnType<typeof extras> = spending ? [['Cost', cost]] : [];
  return growths ? [...columns, outlook(0), outlook(1), ['Needed in all three', always]] : columns;
}

function cells({ link, capacity, contention, upgrade, headroom }: LinkPlan): string[] {
  return [
    link,
    upgrade ? when(upgrade) : '–',
    upgrade ? upgrade.text + (upgrade.for_uploads ? ', for uploads' : '') : '–',
    upgrade ? count(upgrade.affected) : '–',
    rate(capacity),
    ratio(contention),
    headroom === null ? '…' : count(headroom),
  ];
}

export function planTable(plan: UpgradePlan): Data {
  const [links, more] = [plan.links, extras(plan)];
  const others = (link?: LinkPlan): string[] => (link ? more.map(([, cell]) => cell(link)) : []);
  return {
    label: 'The upgrade plan',
    keys: ['Link'],
    values: [
      'Breaks the promise',
      'Upgrade to',
      'Subscribers affected',
      'Capacity today',
      'Contention',
      'Room today, in subscribers',
      ...more.map(([label]) => label),
    ],
    count: links.length,
    pageSize: 12,
    row: (index) => (links[index] ? [...cells(links[index]), ...others(links[index])] : []),
    raw: (index) => {
      const { link, upgrade, capacity, contention, headroom } = links[index] ?? {};
      return [
        link,
        upgrade?.year,
        upgrade?.size,
        upgrade?.affected,
        capacity,
        contention,
        headroom ?? undefined,
        ...others(links[index]).map((text, at) =>
          at === 0 && plan.spending ? upgrade?.price?.total : text,
        ),
      ];
    },
  };
}
