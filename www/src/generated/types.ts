// Generated from the Rust types by `UPDATE=1 cargo test --lib typescript`.

/**
 * What a number measures, named by the base unit in which it is held.
 */
export type Unit = "bit/s" | "s" | "B" | "1/s" | "packets" | "count" | "probability" | "ratio" | "B/month";

/**
 * How a value was read, and how a field shows and stores it.
 */
export type Reading = { 
/**
 * In the base unit.
 */
value: number, 
/**
 * What to write in the scenario.
 */
stored: string | number, 
/**
 * The number that the field shows, unrounded.
 */
number: string, 
/**
 * The unit that the field shows, which a bare number then takes.
 */
unit: string, 
/**
 * The number and its unit together.
 */
text: string, };

/**
 * One thing wrong with a scenario.
 */
export type Fault = { 
/**
 * A JSON pointer to the field to change. It is empty for the scenario as a whole.
 */
path: string, 
/**
 * What is wrong, and what would mend it.
 */
message: string, 
/**
 * Whether every field is sound, and a link has more demand than capacity.
 */
overload?: boolean, };

/**
 * Every fault of an input that was refused.
 */
export type Refusal = { 
/**
 * At least one fault.
 */
errors: Array<Fault>, };

/**
 * One field of a scenario, or one column of a table.
 */
export type Field = { key: string, label: string, help: string, required: boolean, 
/**
 * A rare option, which the form folds away.
 */
advanced: boolean, 
/**
 * Whether only an import writes it, so that the form leaves it out.
 */
hidden: boolean, 
/**
 * For a column that only some rows need: the key of a choice in the row, and those options of it.
 */
only: [string, Array<string>] | null, kind: Kind, 
/**
 * What it points at, so that the page can follow a row that is renamed, moved or deleted.
 */
refers: Refers | null, };

export type Kind = { "type": "number" } & Number | { "type": "name" } | { "type": "text", multiline: boolean, } | { "type": "choice", options: Array<string>, labels: Array<string>, unset: string | null, 
/**
 * Whether any other value is passed on, for its user to check.
 */
open: boolean, } | { "type": "switch" } | { "type": "methods" } | { "type": "route" } | { "type": "table", row: string, columns: Array<Field>, max_rows: number, } | { "type": "group", fields: Array<Field>, } | { "type": "any" };

/**
 * The range of a numeric field, in base units.
 */
export type Number = { unit: Unit, whole: boolean, min: number, max: number, 
/**
 * The usual range, which the slider spans.
 */
slider: [number, number], 
/**
 * Whether the slider is logarithmic.
 */
log: boolean, 
/**
 * What an absent field stands for.
 */
default: number | null, 
/**
 * The value for a new row, or for an optional field when it is first set.
 */
initial: number, 
/**
 * Whether the overall load is in proportion to this field.
 */
demand: boolean, 
/**
 * What else it may be given as.
 */
holds: Holds | null, };

/**
 * What a number stands for, where that lets it be given in other units.
 */
export type Holds = "window" | "buffer" | "volume" | "yearly";

export type Refers = "subject" | "link" | "scenario" | "input" | "changes" | "results";

export type ModelInfo = { name: string, 
/**
 * The question on its tab.
 */
question: string, 
/**
 * The fields of its form: its own, then those that every model has.
 */
fields: Array<Field>, 
/**
 * The fields of its sweep, target and other studies.
 */
studies: Array<Field>, methods: Array<Method>, metrics: Array<Metric>, 
/**
 * The name of the metric that answers its question.
 */
headline: string, starters: Array<Starter>, presets: Array<Presets>, explanation: Explanation, };

export type Method = { name: string, 
/**
 * What it does, in a few words.
 */
label: string, simulated: boolean, 
/**
 * Whether it is on show whenever it runs, as a textbook case to hold the answer against.
 */
beside: boolean, 
/**
 * Whether it can write an animation of itself.
 */
animated: boolean, 
/**
 * For a simulation, the budget of a quick check that nobody has asked for.
 */
quick_events: number, };

export type Metric = { name: string, label: string, unit: Unit, 
/**
 * Whether more is better, so that a new target is a lower bound.
 */
rising: boolean, };

/**
 * A starting point: a whole scenario, as JSON.
 */
export type Starter = { label: string, json: string, };

/**
 * Typical settings of a few fields, to choose among.
 */
export type Presets = { label: string, help: string, 
/**
 * With the key of a table, each option is instead a row of it, to put in or take out.
 */
table: string | null, options: Array<Preset>, };

/**
 * The fields that a choice sets, as a JSON object. A null removes its field.
 */
export type Preset = { label: string, json: string, };

/**
 * “How this is computed”.
 */
export type Explanation = { summary: string, formulas: Array<Formula>, assumptions: Array<string>, 
/**
 * Where the model is weak.
 */
weaknesses: Array<string>, 
/**
 * Authors and titles.
 */
papers: Array<string>, };

export type Formula = { caption: string, tex: string, };

export type Input = { 
/**
 * A JSON pointer, in which `*` stands for every row, or `load`.
 */
path: string, label: string, range: Number, 
/**
 * Its present value. None if it is absent, or if the rows differ.
 */
value: number | null, };

/**
 * The results of one scenario.
 */
export type Report = { 
/**
 * The result in plain words.
 */
answer?: Answer, 
/**
 * One number each. None is NaN or infinite.
 */
rows: Array<Row>, 
/**
 * Distributions, time series and sweeps.
 */
series: Array<Series>, 
/**
 * Where a number is approximate, left out, or outside its model's range.
 */
warnings: Array<Warning>, 
/**
 * Results that are words, such as what limits a flow.
 */
facts: Array<Fact>, 
/**
 * Changes that would improve the answer, the best first.
 */
remedies?: Array<Remedy>, 
/**
 * The answer to the scenario's `target`.
 */
target?: TargetAnswer, 
/**
 * The answer to the scenario's `fix`.
 */
fix?: Fix, 
/**
 * The answer to the scenario's `failures`.
 */
failures?: FailureStudy, 
/**
 * The answer to the scenario's `upgrades`.
 */
upgrades?: UpgradePlan, 
/**
 * Pinned and published numbers, beside the present ones.
 */
comparisons: Array<Comparison>, 
/**
 * How far the model is from the simulation, if both ran.
 */
verdict?: string, 
/**
 * The same in brief.
 */
agreement?: Agreement, 
/**
 * The charts, if they were asked for.
 */
charts: Array<Chart>, 
/**
 * The network as a picture, if charts were asked for.
 */
diagram?: Diagram, 
/**
 * A tree of links, if charts were asked for.
 */
tree?: Array<Branch>, 
/**
 * The moments or steps through which the charts can be played.
 */
timeline?: Timeline, 
/**
 * Faults that only solving found. Only a report that is still being assembled has them.
 */
faults?: Array<Fault>, 
/**
 * The share of the work that is done, while some remains.
 */
progress?: number, };

/**
 * One plain sentence and a few large figures.
 */
export type Answer = { 
/**
 * The sentence.
 */
sentence: string, 
/**
 * The method that the sentence and the figures come from. It is empty if none could answer.
 */
method: string, 
/**
 * Three or four figures.
 */
figures: Array<Figure>, 
/**
 * If no method could answer, those to run instead, the likeliest first.
 */
instead?: Array<string>, };

/**
 * A headline number.
 */
export type Figure = { 
/**
 * What it is.
 */
label: string, 
/**
 * Its value in the base unit.
 */
value: number, 
/**
 * The base unit.
 */
unit: Unit, 
/**
 * The value as it prints.
 */
text: string, 
/**
 * The part of `text` that is its unit, with any space before it.
 */
suffix: string, };

/**
 * One number.
 */
export type Row = { 
/**
 * The method that computed it.
 */
method: string, 
/**
 * A name from the scenario, or `system`.
 */
subject: string, 
/**
 * What it measures.
 */
metric: string, 
/**
 * Its value, in `unit`.
 */
value: number, 
/**
 * The base unit.
 */
unit: Unit, 
/**
 * For a number found by sampling, the half-width of its 95% confidence interval.
 */
ci95?: number, };

/**
 * A distribution, a time series or a sweep, keyed like a row.
 */
export type Series = { 
/**
 * The method that computed it.
 */
method: string, 
/**
 * A name from the scenario, or `system`.
 */
subject: string, 
/**
 * What `y` measures.
 */
metric: string, 
/**
 * The base unit of `y`.
 */
unit: Unit, 
/**
 * What `x` is: a word such as `time`, or a sweep's input.
 */
over: string, 
/**
 * The base unit of `x`.
 */
x_unit: Unit, 
/**
 * Which curve of a sweep's family, or which pin, this is.
 */
case?: string, 
/**
 * The abscissas, in rising order.
 */
x: Array<number>, 
/**
 * A value for each abscissa, or none at a gap.
 */
y: Array<number | null>, 
/**
 * The half-widths of the 95% confidence intervals of a simulated sweep.
 */
ci95?: Array<number | null>, };

/**
 * A reason to read some numbers with care.
 */
export type Warning = { 
/**
 * The method that it concerns.
 */
method: string, 
/**
 * Its kind, which stays the same across releases while the message may change.
 */
code: string, 
/**
 * One or two sentences.
 */
message: string, 
/**
 * The study that it concerns, unless that is the present point.
 */
study?: Study, };

/**
 * A study that a chart or a warning belongs to.
 */
export type Study = "sweep" | "target" | "failures" | "upgrades";

/**
 * A verdict in brief.
 */
export type Agreement = { 
/**
 * Whether the model is close to the simulation on every metric.
 */
agrees: boolean, 
/**
 * Whether the simulation is still running, or has not settled.
 */
provisional: boolean, 
/**
 * False if the two follow different rules, so that a gap is no error.
 */
comparable: boolean, 
/**
 * One short sentence.
 */
line: string, };

/**
 * A result that is a word, keyed like a row.
 */
export type Fact = { 
/**
 * The method that found it.
 */
method: string, 
/**
 * A name from the scenario, or `system`.
 */
subject: string, 
/**
 * What it tells, such as `limited_by`.
 */
metric: string, 
/**
 * The result.
 */
text: string, };

/**
 * A change to the scenario, with what it would give. Solving the changed scenario gives that value.
 */
export type Remedy = { 
/**
 * What to do, in a few words.
 */
label: string, 
/**
 * The model's headline metric after it, in the base unit.
 */
value: number, 
/**
 * What it gives, as it prints.
 */
text: string, 
/**
 * What to write in the scenario: JSON pointers and values. A null removes its field.
 */
changes: [string, string | number | null][], 
/**
 * How to do it on real hosts.
 */
commands: Array<Command>, };

/**
 * A command for a shell.
 */
export type Command = { 
/**
 * Where to run it, such as “On the sender”.
 */
place: string, 
/**
 * The command itself.
 */
text: string, };

/**
 * The value of an input at which a target is just met.
 */
export type TargetAnswer = { 
/**
 * The answer in words.
 */
sentence: string, 
/**
 * The input that was varied: a JSON pointer, or `load`.
 */
input: string, 
/**
 * Whether any value meets the target.
 */
reachable: boolean, 
/**
 * The value that just meets the target, or else the one that comes closest.
 */
value: number, 
/**
 * The base unit of `value`.
 */
unit: Unit, 
/**
 * The next value beyond it, which misses the target. None if all the range meets it.
 */
next?: number, 
/**
 * The metric at `value`, for the subject that fares worst.
 */
achieved: number, 
/**
 * What to write in the scenario to apply the answer: JSON pointers and values.
 */
changes: [string, string | number][], };

/**
 * What happens when each link fails in turn.
 */
export type FailureStudy = { 
/**
 * The result in words.
 */
sentence: string, 
/**
 * What the study assumes.
 */
note: string, 
/**
 * The name of the metric in each failure's `worst`.
 */
metric: string, 
/**
 * Its base unit.
 */
unit: Unit, 
/**
 * The failures, worst first.
 */
failures: Array<Failure>, 
/**
 * Each link, the one furthest short of its need first. It is empty until all are solved.
 */
needs: Array<LinkNeed>, 
/**
 * What to write in the scenario to give every link its need: JSON pointers and values.
 */
changes: [string, string | number][], };

/**
 * The failure of one link, in both directions.
 */
export type Failure = { 
/**
 * The nodes that it joined.
 */
name: string, 
/**
 * The links that fail.
 */
links: Array<string>, 
/**
 * How many rows take a detour.
 */
rerouted: number, 
/**
 * The rows that have no route left.
 */
cut_off: Array<string>, 
/**
 * The links whose traffic is then at or above their capacity, the worst first.
 */
overloaded: Array<Overload>, 
/**
 * The row that fares worst by the headline metric. There is none while a link is overloaded.
 */
worst?: Change, 
/**
 * The links whose load changes.
 */
loads: Array<LinkLoad>, };

/**
 * A link that cannot carry its traffic.
 */
export type Overload = { 
/**
 * Its name.
 */
link: string, 
/**
 * Its traffic over its capacity.
 */
load: number, };

/**
 * One row's value of a metric, before a failure and after.
 */
export type Change = { 
/**
 * The row's name.
 */
subject: string, 
/**
 * With every link up.
 */
before: number, 
/**
 * In the failure.
 */
after: number, };

/**
 * What one link carries in a failure.
 */
export type LinkLoad = { 
/**
 * Its place in the table of links.
 */
link: number, 
/**
 * The share of its capacity in use.
 */
load: number, 
/**
 * What it would carry, in bit/s, if every row kept its rate.
 */
traffic: number, };

/**
 * The capacity with which a link survives any one failure.
 */
export type LinkNeed = { 
/**
 * Its name.
 */
link: string, 
/**
 * Its present capacity, in bit/s.
 */
capacity: number, 
/**
 * The most that it is asked to carry.
 */
traffic: number, 
/**
 * That over the study's highest load.
 */
needed: number, 
/**
 * The failure that asks most of it. It is empty if none adds to its traffic.
 */
failure: string, };

/**
 * One link of a tree. The top link comes first, and then the scenario's in their order.
 */
export type Branch = { 
/**
 * Its name.
 */
name: string, 
/**
 * The subject of its rows.
 */
subject: string, 
/**
 * The place of the link above it.
 */
parent: number | null, 
/**
 * A JSON pointer to its capacity.
 */
path: string, 
/**
 * In bit/s.
 */
capacity: number, 
/**
 * The traffic that reaches it, over its capacity.
 */
load: number, 
/**
 * If it is overloaded, the capacity that it must pass to carry all the traffic below it.
 */
needs: number | null, 
/**
 * Whether it is overloaded, or is below a link that is.
 */
stalled: boolean, 
/**
 * The subscribers below it.
 */
subscribers: number, 
/**
 * The sum of their access rates, over its capacity.
 */
contention: number, 
/**
 * The least share of its rate that any of them gets.
 */
least_share: number | null, 
/**
 * The names of the classes that hang on it directly.
 */
classes: Array<string>, };

/**
 * What to upgrade, to what, and in which year, so that every plan keeps a share of its rate.
 */
export type UpgradePlan = { 
/**
 * The plan in words.
 */
sentence: string, 
/**
 * The share of its rate that every plan is promised.
 */
promise: number, 
/**
 * The last year, counted from today.
 */
horizon: number, 
/**
 * The sizes that links come in, in bit/s.
 */
sizes: Array<number>, 
/**
 * Every link, the most urgent first.
 */
links: Array<LinkPlan>, 
/**
 * What to write in the scenario to make every upgrade: JSON pointers and values.
 */
changes: [string, string | number][], 
/**
 * If the promise is of speed tests, the share of them that must reach it.
 */
tests?: number, 
/**
 * The money, if the sizes have prices.
 */
spending?: Spending, 
/**
 * The low, the expected and the high growth, if they were asked for.
 */
growths?: [number, number, number], };

/**
 * One link's part in an [`UpgradePlan`].
 */
export type LinkPlan = { 
/**
 * Its name.
 */
link: string, 
/**
 * Its capacity today, in bit/s.
 */
capacity: number, 
/**
 * The subscribers below it.
 */
subscribers: number, 
/**
 * The sum of their access rates, over that capacity.
 */
contention: number, 
/**
 * Its upgrade, unless it lasts to the horizon.
 */
upgrade: Upgrade | null, 
/**
 * How many more subscribers, like those below it, it can take today. None until it is found.
 */
headroom: number | null, 
/**
 * Its upgrades under the low and the high growth, if those were asked for.
 */
outlooks?: [Upgrade | null, Upgrade | null], };

/**
 * What one upgrade costs.
 */
export type Price = { 
/**
 * When it is made.
 */
once: number, 
/**
 * Each month from then on, beyond what today's size costs.
 */
monthly: number, 
/**
 * Both, to the end of the horizon's year.
 */
total: number, 
/**
 * Whether the budget covers it. Without a budget, it does.
 */
funded: boolean, };

/**
 * A traffic graph, summed up.
 */
export type Usage = { 
/**
 * One for each line of the graph.
 */
series: Array<UsageSeries>, 
/**
 * All that was assumed or left out.
 */
notes: Array<string>, 
/**
 * The graph itself, if it was asked for.
 */
chart?: Chart, };

/**
 * What a usage export may leave unsaid.
 */
export type UsageOptions = { 
/**
 * The unit of numbers that have none: a rate such as `B/s`, or a size such as `B` for counters
 * and for the volumes of each interval.
 */
unit?: string, 
/**
 * A commitment or a capacity, to say when the 95th percentile reaches it.
 */
limit?: string, };

/**
 * One line of a traffic graph. Rates are in bit/s.
 */
export type UsageSeries = { 
/**
 * As the file has it.
 */
name: string, 
/**
 * How many are known.
 */
samples: number, 
/**
 * Of the known samples.
 */
mean: number, 
/**
 * The billed figure: the highest that is left once the highest 5% are dropped.
 */
p95: number, 
/**
 * The highest sample.
 */
peak: number, 
/**
 * The mean in the busiest hour of the day, over the last four weeks.
 */
busy_hour: number, 
/**
 * The share by which the weekly 95th percentile grows in a year, given twelve weeks or more.
 */
growth: number | null, 
/**
 * The years until the 95th percentile reaches the limit, if one was given and it ever does.
 */
years_to_limit: number | null, 
/**
 * Whether it is flat at the top, so that the demand is more than it shows.
 */
is_flat: boolean, 
/**
 * All this in words.
 */
sentence: string, };

/**
 * What makes a scenario agree with a traffic graph.
 */
export type FittedUsage = { 
/**
 * JSON pointers, and the values to write there.
 */
changes: [string, string | number][], 
/**
 * The changes in words.
 */
sentence: string, };

/**
 * What a plan costs, in the currency of its prices.
 */
export type Spending = { 
/**
 * In each year from today to the horizon.
 */
years: Array<number>, 
/**
 * Their sum.
 */
total: number, 
/**
 * The classes that miss the promise at the horizon if only the funded upgrades are made, each with its users.
 */
left_short: Array<[string, number]>, 
/**
 * What to write in the scenario to make only the funded upgrades.
 */
funded_changes: [string, string | number][], };

/**
 * When a link breaks the promise, and what mends it.
 */
export type Upgrade = { 
/**
 * Counted from today, which is 0.
 */
year: number, 
/**
 * The subscribers below it who then get less than the promise.
 */
affected: number, 
/**
 * The least size that lasts to the horizon, in bit/s.
 */
size: number, 
/**
 * How many links of the largest size make that up. It is 1 for a size of the list.
 */
links: number, 
/**
 * The size as it prints, such as `2 × 10 Gbit/s`.
 */
text: string, 
/**
 * Whether only uploads call for it, if they are planned.
 */
for_uploads?: boolean, 
/**
 * What it costs, if its size has a price.
 */
price?: Price, };

/**
 * The present numbers beside others.
 */
export type Comparison = { 
/**
 * Where the other numbers come from.
 */
kind: ComparisonKind, 
/**
 * The pin's label, or the paper's table.
 */
label: string, 
/**
 * The inputs that differ from the pin, or a line on any difference from the paper.
 */
note: string, 
/**
 * The numbers that both sides have.
 */
rows: Array<Difference>, };

/**
 * Where the other numbers of a comparison come from.
 */
export type ComparisonKind = "pin" | "published";

/**
 * One number beside its counterpart.
 */
export type Difference = { 
/**
 * The setting that a published number is for. It may be empty.
 */
case: string, 
/**
 * The method that computed `value`.
 */
method: string, 
/**
 * A name from the scenario, or `system`.
 */
subject: string, 
/**
 * What it measures.
 */
metric: string, 
/**
 * The base unit.
 */
unit: Unit, 
/**
 * The present number.
 */
value: number, 
/**
 * The pinned or published number.
 */
other: number, 
/**
 * `value − other`.
 */
difference: number, 
/**
 * The difference as a share of `other`, unless that is zero.
 */
relative: number | null, };

/**
 * One chart.
 */
export type Chart = { 
/**
 * The name by which the CLI and embeds choose it.
 */
id: string, 
/**
 * A short heading.
 */
title: string, 
/**
 * What the chart shows, for those who cannot see it.
 */
summary: string, 
/**
 * The horizontal axis.
 */
x: Axis, 
/**
 * The vertical axis.
 */
y: Axis, 
/**
 * The vertical axes of further panels below the first, which share its horizontal axis.
 */
panels?: Array<Axis>, 
/**
 * The curves, points and bars.
 */
traces: Array<Trace>, 
/**
 * A heat map under the traces.
 */
heat?: Heat, 
/**
 * Strips above the plot, which mark what each subject is doing along `x`.
 */
ribbons?: Array<Ribbon>, 
/**
 * The present setting, the target, and limits worth seeing.
 */
markers: Array<Marker>, 
/**
 * Whether `x` is the report's timeline, so that a cursor shows the playhead.
 */
cursor: boolean, 
/**
 * The study whose points it draws, if any.
 */
study?: Study, 
/**
 * The metric that such a study charts.
 */
metric?: string, };

/**
 * One axis. The drawer fits any bound that is not given to the data.
 */
export type Axis = { 
/**
 * What it measures, without the unit.
 */
label: string, 
/**
 * The base unit of its values.
 */
unit: Unit, 
/**
 * Whether it is logarithmic.
 */
log: boolean, 
/**
 * Its lower bound.
 */
min?: number, 
/**
 * Its upper bound.
 */
max?: number, 
/**
 * If not empty, the names of the positions 0, 1, 2 and so on.
 */
categories: Array<string>, };

/**
 * How a trace is drawn.
 */
export type Style = "line" | "points" | "bars" | "stacked";

/**
 * One curve, or one set of points or bars.
 */
export type Trace = { 
/**
 * What its colour stands for: the subject, with the family's case if there is one.
 */
subject: string, 
/**
 * What its line style stands for. It may be empty.
 */
method: string, 
/**
 * The subject's place in the palette.
 */
colour: number, 
/**
 * The method's place among the line styles; 0 is solid. Bars show it as a lighter fill.
 */
dash: number, 
/**
 * The label of the pin that it belongs to. Pinned traces are drawn faint.
 */
pin?: string, 
/**
 * Its place among the chart's `panels`, unless it is in the first panel.
 */
panel?: number, 
/**
 * How it is drawn.
 */
style: Style, 
/**
 * The abscissas.
 */
x: Array<number>, 
/**
 * A value for each abscissa, or none at a gap.
 */
y: Array<number | null>, 
/**
 * The lower edge of a band or of error bars. It is empty if there is none.
 */
low: Array<number | null>, 
/**
 * The upper edge.
 */
high: Array<number | null>, 
/**
 * If not empty, the values that stand for `y` at each position of the report's timeline.
 */
frames: Array<Array<number>>, 
/**
 * The point of the curve at the present setting.
 */
present?: [number, number], 
/**
 * A few letters to write at each point, where there is room. It may be empty.
 */
labels?: Array<string>, };

/**
 * A heat map: `values[i][j]` is the cell centred on `x[i]`, `y[j]`.
 */
export type Heat = { 
/**
 * The method that computed it.
 */
method: string, 
/**
 * What the colour measures.
 */
label: string, 
/**
 * The base unit of the values.
 */
unit: Unit, 
/**
 * The columns' centres, in rising order.
 */
x: Array<number>, 
/**
 * The rows' centres, in rising order.
 */
y: Array<number>, 
/**
 * The cells, by column.
 */
values: Array<Array<number>>, };

/**
 * A vertical rule at `x`, a horizontal rule at `y`, or both.
 */
export type Marker = { 
/**
 * What it stands for.
 */
kind: MarkerKind, 
/**
 * A word or two beside it.
 */
label: string, 
/**
 * Its place on the horizontal axis.
 */
x: number | null, 
/**
 * Its place on the vertical axis.
 */
y: number | null, };

/**
 * What a marker stands for.
 */
export type MarkerKind = "present" | "target" | "reference";

/**
 * The phases of one subject, such as the states of a sender over time.
 */
export type Ribbon = { 
/**
 * Whose phases they are.
 */
subject: string, 
/**
 * The subject's place in the palette.
 */
colour: number, 
/**
 * In rising order.
 */
phases: Array<Phase>, };

/**
 * A stretch of a ribbon.
 */
export type Phase = { 
/**
 * Where it begins on the horizontal axis.
 */
from: number, 
/**
 * Where it ends.
 */
to: number, 
/**
 * A word or two for the key.
 */
label: string, 
/**
 * Its place in the palette. The usual phase has none, and is drawn faint.
 */
colour: number | null, };

/**
 * Where the data lies, which is all that a hover read-out needs.
 */
export type Frame = { plot: Rect, x: Scale, y: Scale, 
/**
 * The chart's further panels, and where the lowest of all ends.
 */
panels: Array<Frame>, bottom: number, };

/**
 * A rectangle, with `y` growing downwards.
 */
export type Rect = { left: number, top: number, right: number, bottom: number, };

/**
 * Finite bounds with `min < max`, both positive if the axis is logarithmic.
 */
export type Scale = { min: number, max: number, log: boolean, };

/**
 * Dark on light, or light on dark.
 */
export type Theme = "light" | "dark";

/**
 * The moments or steps through which a report's charts can be played.
 */
export type Timeline = { 
/**
 * What the positions are, such as “Time”.
 */
label: string, 
/**
 * Their base unit.
 */
unit: Unit, 
/**
 * The positions, in rising order. The charts' `y` values show the last.
 */
positions: Array<number>, 
/**
 * If not empty, a sentence for each position. Such a timeline is for stepping through.
 */
captions: Array<string>, 
/**
 * If not empty, what the diagram shows at each position.
 */
lit: Array<Lit>, };

/**
 * The diagram at one step of a timeline.
 */
export type Lit = { 
/**
 * The links that this step is about.
 */
links: Array<number>, 
/**
 * The routes that it is about.
 */
routes: Array<number>, 
/**
 * The share of each link's capacity that is in use.
 */
loads: Array<number>, 
/**
 * Each route's result so far, in a few words.
 */
notes: Array<string>, };

/**
 * A simulator's own trace. Its routes and links are those of the report's diagram.
 */
export type Animation = { "of": "packets" } & PacketAnimation | { "of": "transfers" } & TransferAnimation | { "of": "queues" } & QueueAnimation;

/**
 * Packets at one bottleneck, from the moment that was asked for.
 */
export type PacketAnimation = { 
/**
 * The bottleneck.
 */
link: number, 
/**
 * The packets that it holds.
 */
buffer: number, 
/**
 * The length of the whole run, in seconds. The events may stop sooner.
 */
duration: number, 
/**
 * Each route's, without queueing.
 */
round_trips: Array<number>, 
/**
 * In the order of their times.
 */
events: Array<PacketEvent>, };

export type PacketEvent = { time: number, route: number, kind: PacketEventKind, 
/**
 * The packets at the bottleneck afterwards.
 */
queue: number, 
/**
 * The route's congestion window afterwards, in packets.
 */
window: number, 
/**
 * The sender's state, such as “slow start”. Empty if the event does not tell.
 */
state?: string, 
/**
 * Whether the sender is then in fast recovery.
 */
recovering: boolean, };

export type PacketEventKind = "queued" | "resent" | "dropped" | "shed" | "lost" | "departed" | "acked" | "timeout";

/**
 * The packets that wait on the two ways of a line, between two times.
 */
export type QueueAnimation = { 
/**
 * Where playing should start, where this stretch ends, and the length of the whole run.
 */
opening: number, to: number, duration: number, 
/**
 * In the order in which they leave.
 */
packets: Array<QueuedPacket>, };

export type QueuedPacket = { link: number, route: number, 
/**
 * In bytes.
 */
size: number, entered: number, left: number, dropped: boolean, };

/**
 * The answer to a scenario's `fix`.
 */
export type Fix = { 
/**
 * The result in words.
 */
sentence: string, 
/**
 * Whether the goal is met, as things are or by the remedy.
 */
met: boolean, 
/**
 * The shapers to set, unless none is needed. Its value is the call's latency.
 */
remedy?: Remedy, 
/**
 * The main figures, before the remedy and after.
 */
lines: Array<FixLine>, };

/**
 * One figure, before a remedy and after.
 */
export type FixLine = { 
/**
 * Whose figure it is.
 */
subject: string, 
/**
 * The name of its metric.
 */
metric: string, 
/**
 * Its base unit.
 */
unit: Unit, 
/**
 * As the scenario stands.
 */
before: number, 
/**
 * With the remedy.
 */
after: number, };

/**
 * Transfers that arrive, share and leave. Those of one route all run at one rate.
 */
export type TransferAnimation = { 
/**
 * The moments at which something happens, in seconds, from zero.
 */
times: Array<number>, 
/**
 * For each moment and route, the bits that a transfer active since zero would have got.
 */
clocks: Array<Array<number>>, 
/**
 * In the order of their starts.
 */
transfers: Array<AnimatedTransfer>, };

export type AnimatedTransfer = { route: number, bits: number, 
/**
 * The moment at which it starts.
 */
start: number, 
/**
 * The moment at which it ends, if that is within the animation.
 */
end: number | null, };

/**
 * Nodes, links and routes.
 */
export type Diagram = { 
/**
 * Each node's name, which is empty for a junction that the scenario does not name.
 */
nodes: Array<string>, 
/**
 * The links. Two may join the same nodes, and routes that form a cycle may make one a loop.
 */
links: Array<DiagramLink>, 
/**
 * The routes over those links.
 */
routes: Array<DiagramRoute>, };

/**
 * A one-way link.
 */
export type DiagramLink = { 
/**
 * Its name. It may be empty.
 */
name: string, 
/**
 * The node at which it starts.
 */
from: number, 
/**
 * The node at which it ends.
 */
to: number, 
/**
 * Its capacity in bit/s.
 */
capacity: number, 
/**
 * The share of its capacity in use.
 */
load: number, 
/**
 * A JSON pointer to the row or the field that describes it.
 */
path: string, };

/**
 * The way that one flow, class or site takes.
 */
export type DiagramRoute = { 
/**
 * The subject's name.
 */
name: string, 
/**
 * Its links, from the sender on.
 */
links: Array<number>, 
/**
 * The subject's place in the palette, as on the charts.
 */
colour: number, 
/**
 * Its main result in a few words.
 */
note: string, 
/**
 * A JSON pointer to its row.
 */
path: string, };

/**
 * One piece of work. Tasks need nothing from each other, so workers can share them out.
 */
export type Task = "present" | { "pin": number } | { "published": number } | "target" | "upgrades" | "fix" | { "point": Point } | { "failure": number } | "failure_cure" | { "simulation": number } | "simulated_target" | { "simulated_point": Point } | { "animation": number };

/**
 * A place in a sweep: which of its curves, and which of its values.
 */
export type Point = { curve: number, value: number, };

/**
 * The page runs tasks in this order, and holds the later ones back while a slider moves.
 */
export type Stage = "present" | "studies" | "simulations";

export type Finding = "nothing" | { "solved": Solution } | { "refused": Array<Fault> } | "needs_full" | { "target": [TargetAnswer, Solution] } | { "failure": [Failure, Array<Warning>] } | { "cure_holds": boolean } | { "upgrades": [UpgradePlan, Array<Warning>] } | { "fix": Fix };

/**
 * What a task has found, with the share of it that is done.
 */
export type Outcome = { task: Task, done: number, finding: Finding, };

/**
 * All that one or more methods found for one scenario.
 */
export type Solution = { rows: Array<Row>, series: Array<Series>, grids: Array<Grid>, facts: Array<Fact>, warnings: Array<Warning>, remedies: Array<Remedy>, 
/**
 * Only a run that is asked for an animation has one.
 */
animation: Animation | null, };

/**
 * Values over two axes, for heat maps and for charts that play: `values[i][j]` is at `x[i]`, `y[j]`.
 */
export type Grid = { method: string, metric: string, x: Array<number>, y: Array<number>, values: Array<Array<number>>, };

/**
 * The rows of a spreadsheet, as a scenario holds them.
 */
export type ImportedTable = { 
/**
 * To put in place of the table's present rows.
 */
rows: Record<string, unknown>[], 
/**
 * All that was assumed or left out, and what the new rows break elsewhere in the scenario.
 */
notes: Array<string>, };

/**
 * What the user says of a file whose headings do not say it.
 */
export type TableOptions = { 
/**
 * The workbook's sheet. The default is the one whose headings fit best.
 */
sheet?: string, 
/**
 * These overrule the file's headings.
 */
columns: Array<ColumnChoice>, };

/**
 * What one column of a file holds.
 *
 * ```
 * let choice: flowlab::import::ColumnChoice = "C=capacity (Mbit/s)".parse().unwrap();
 * assert_eq!((&*choice.column, &*choice.holds), ("C", "capacity (Mbit/s)"));
 * ```
 */
export type ColumnChoice = { 
/**
 * The column's letters, or its heading in the file.
 */
column: string, 
/**
 * The heading that it should have had, such as `capacity (Mbit/s)`. If empty, it is left out.
 */
holds: string, };

/**
 * The top of a file, for the user to say which column is which.
 */
export type Preview = { 
/**
 * A workbook's sheets.
 */
sheets: Array<string>, 
/**
 * The one that is shown.
 */
sheet: string | null, 
/**
 * The file's columns.
 */
columns: Array<PreviewColumn>, 
/**
 * What a column may hold: each field's key, its label, and the units to offer for it.
 */
fields: Array<[string, string, Array<string>]>, };

/**
 * One column of a file.
 */
export type PreviewColumn = { 
/**
 * As a spreadsheet shows them.
 */
letters: string, 
/**
 * Its heading in the file, which may be empty.
 */
heading: string, 
/**
 * Its first cells.
 */
cells: Array<string>, 
/**
 * The key of the field that it is taken for.
 */
field: string | null, 
/**
 * The unit that its bare numbers are taken in.
 */
unit: string | null, };

/**
 * A pattern of demands, of one connection each.
 */
export type Demands = "all-to-one" | "one-to-all" | "all-pairs";

/**
 * What a topology file leaves open.
 */
export type TopologyOptions = { 
/**
 * The speed of the edges that state none, such as `1 Gbit/s`.
 */
speed?: string, 
/**
 * The unit of speeds and demands that are bare numbers, such as `Mbit/s`.
 */
unit?: string, 
/**
 * Whether every edge goes one way, or every edge both ways, whatever the file says.
 */
directed?: boolean, 
/**
 * Who sends to whom. The default is the file's own demands, or else all to one node.
 */
demands?: Demands, 
/**
 * That one node. The default is the node with the most links.
 */
node?: string, 
/**
 * A spreadsheet of demands, with columns `from` and `to`, in place of the pattern.
 */
demands_csv?: string, 
/**
 * A file of demands in any form: a list or a matrix, in text or a workbook, SNDlib or Repetita.
 */
demands_file?: Uint8Array, 
/**
 * The sheet and the columns of a list of demands.
 */
table?: TableOptions, 
/**
 * What to multiply the demands' volumes by.
 */
scale?: number, 
/**
 * The mean size of the transfers that make up a demand's volume.
 */
file_size?: string, 
/**
 * The most that one of those transfers can use.
 */
access_rate?: string, };

/**
 * A scenario made from a topology.
 */
export type ImportedTopology = { 
/**
 * A `transfers` scenario if the demands have volumes, and otherwise a `sharing` one.
 */
scenario: Record<string, unknown>, 
/**
 * All that was assumed or dropped.
 */
notes: Array<string>, 
/**
 * The nodes' names, as options and demands must give them.
 */
nodes: Array<string>, 
/**
 * The highest load of any link, if the demands have volumes. From 1 on, it is overloaded.
 */
load: number | null, };

/**
 * Why a topology gave no scenario.
 */
export type TopologyRefusal = { 
/**
 * At least one fault. Its path is empty for the file, or else points into the options.
 */
errors: Array<Fault>, 
/**
 * Whether some edge has no speed, and the options give none.
 */
needs_speed: boolean, 
/**
 * Whether some speeds or demands are bare numbers, and neither file nor options give their unit.
 */
needs_unit: boolean, 
/**
 * The nodes' names, if the file could be read.
 */
nodes: Array<string>, };

/**
 * What a provider's files leave open.
 */
export type ProviderOptions = { 
/**
 * What one subscriber uses, where the list does not say: `2 Mbit/s` or `450 GB/month`.
 */
traffic?: string, 
/**
 * The capacity of the uplink. The default is the sum of what hangs on it.
 */
capacity?: string, 
/**
 * The share by which each subscriber's traffic grows in a year, such as `20%`.
 */
growth?: string, 
/**
 * The share of the traffic that is adaptive video, such as `60%`.
 */
video_share?: string, 
/**
 * Whether to number every site, so that none of their names enters the scenario.
 */
number_sites?: boolean, 
/**
 * Whether to read the upload direction, and not the download.
 */
upload?: boolean, 
/**
 * The sheet and the columns of the sites.
 */
sites?: TableOptions, 
/**
 * The sheet and the columns of a billing export.
 */
subscribers?: TableOptions, };

/**
 * A scenario made from a provider's files.
 */
export type ImportedProvider = { 
/**
 * A `backhaul` scenario.
 */
scenario: Record<string, unknown>, 
/**
 * All that was assumed or dropped. They may quote the files, and are not in the scenario.
 */
notes: Array<string>, 
/**
 * How many subscribers it has.
 */
subscribers: number, 
/**
 * The names of sites that the scenario has from the files, for the user to look over.
 */
site_names: Array<string>, };

/**
 * What a file holds.
 */
export type FileKind = "scenario" | "topology" | "demands" | "tree" | "sites" | "devices" | "subscribers";

/**
 * What the user knows beyond the tools' output. Each text is a quantity with its unit.
 */
export type MeasurementOptions = { 
/**
 * The rate of the narrowest link.
 */
capacity?: string, 
/**
 * The round trip of the idle path.
 */
rtt?: string, 
/**
 * The speed that was seen, where no output gives it.
 */
speed?: string, 
/**
 * The field `measured` of an earlier import. A new test is compared with it, and a ping or `ss`
 * alone adds to it.
 */
earlier?: unknown, };

/**
 * A measurement as a scenario.
 */
export type ImportedMeasurement = { 
/**
 * A `path` scenario, with `measured`.
 */
scenario: unknown, 
/**
 * All that was assumed, inferred or left out.
 */
notes: Array<string>, };

/** A number in the base unit, or text with a unit. */
export type Quantity = number | string;

export type Studies = {
  /** Solves over a range of an input. */
  sweep?: {
    /** A JSON pointer to a numeric field, in which * stands for every row, or “load”. */
    input: string;
    /** One end of the input's range. */
    from?: unknown;
    /** The other end. */
    to?: unknown;
    /** How the points are spaced. */
    scale?: "linear" | "log";
    /** How many values are solved. */
    points?: Quantity;
    /** A list of the input's values, instead of a range. */
    values?: unknown;
    /** Charts the sweep's input against the family's, with the metric as a colour. */
    map?: boolean;
    /** One of the model's metrics. */
    metric?: string;
    /** One subject. Without it, every subject. */
    subject?: string;
    /** Several curves. */
    family?: {
      /** A JSON pointer to a numeric field, in which * stands for every row, or “load”. */
      input?: string;
      /** The second input's value on each curve. */
      values?: unknown;
      /** Instead of an input and values: a curve for each set of changes. */
      cases?: {
        /** A short name. */
        label?: string;
        /** JSON pointers, and the values to put there. */
        with?: unknown;
      }[];
    };
  };
  /** Finds the input that meets it. */
  target?: {
    /** A JSON pointer to a numeric field, in which * stands for every row, or “load”. */
    input: string;
    /** One of the model's metrics. */
    metric: string;
    /** One subject. Without it, every subject. */
    subject?: string;
    /** Without it, the one that gives the answer. */
    method?: string;
    /** The metric's lower bound. */
    at_least?: unknown;
    /** The metric's upper bound. */
    at_most?: unknown;
    /** Which end of the values that meet it. */
    find?: "nearest" | "least" | "most";
    /** One end of the input's range. */
    from?: unknown;
    /** The other end. */
    to?: unknown;
  };
  /** In backhaul: what to upgrade, to what, and in which year. */
  upgrades?: {
    /** The share of its rate that every plan must get. */
    promise?: Quantity;
    /** The share of speed tests that must reach the promise. Without it, the mean speed must. */
    tests?: Quantity;
    /** All that may be spent up to the horizon, in the prices' currency. */
    budget?: Quantity;
    /** Another yearly growth of each user's traffic, to plan for beside the expected one. */
    low_growth?: Quantity;
    /** Another yearly growth of each user's traffic, to plan for beside the expected one. */
    high_growth?: Quantity;
    /** For how many years from today the promise must hold. */
    horizon?: Quantity;
    /** A list of the rates that links come in, each alone or as {size, once, monthly, kind}. Without it, those of Ethernet. */
    sizes?: unknown;
  };
  /** Finds the highest shaper rates that keep a call's latency under a goal. */
  fix?: {
    /** The round trip that 95% of a call's packets keep within. Without it, 30 ms more than the idle line's. */
    latency?: Quantity;
  };
  /** Other scenarios to compare with. */
  pins?: {
    /** A short name. */
    label?: string;
    /** A scenario of the same model. */
    scenario: unknown;
  }[];
  /** Checks by simulation. */
  check?: {
    /** One of the model's simulations. */
    method: string;
    /** The present point, or the sweep too. */
    across?: "point" | "sweep";
    /** The budget of each simulation. More gives tighter intervals. */
    events?: Quantity;
  };
  /** A paper's numbers. */
  published?: {
    /** The paper and its table. */
    source: string;
    /** A line on any difference. */
    note?: string;
    /** The settings for which the paper prints numbers. */
    cases: {
      /** A short name. */
      label?: string;
      /** JSON pointers, and the values to put there. */
      with?: unknown;
      /** Printed numbers, keyed by method/subject/metric. */
      values: unknown;
    }[];
  };
  /** Fails each link in turn, and reroutes. */
  failures?: {
    /** The load that a link may reach in a failure. Without it, 90%; in sharing, 100%. */
    max_load?: Quantity;
  };
  /** A lesson, which the page steps through. Solving ignores it. */
  steps?: {
    /** A few words. */
    title?: string;
    /** A few sentences. */
    text?: string;
    /** A prediction to make before the step is shown. */
    ask?: string;
    /** The question's right answer: a number, a quantity such as "20 ms", or one of its choices. */
    answer?: unknown;
    /** A list of answers to choose from. */
    choices?: unknown;
    /** JSON pointers, and the values to put there from this step on. Null removes a field. */
    with?: unknown;
    /** Whether its changes are to the lesson's first inputs, and not to the step before, so that it can be moved. */
    from_start?: boolean;
    /** The step's view, such as {"chart": "queue"}. */
    show?: unknown;
  }[];
  /** What the page shows. Solving ignores it. */
  view?: unknown;
};

export type BackhaulScenario = Studies & {
  /** Where an editor finds the JSON Schema. */
  $schema?: string;
  /** The version of the format. */
  version?: unknown;
  /** The name of the model. */
  model: "backhaul";
  /** The rate of the top link, which all share. */
  capacity: Quantity;
  /** Subscribers with the same speed and the same use. */
  classes: {
    /** Unique in the scenario. */
    name: string;
    /** How many subscribe to this plan. */
    users: Quantity;
    /** The plan's speed, which all of one user's flows share. */
    access_rate: Quantity;
    /** What one user uses: the mean rate in the busy hour, or a volume such as 450 GB/month. */
    traffic: Quantity;
    /** The link that they hang on. Without it, the top link. */
    link?: string;
    /** What one of these users would get with their link to themselves and no plan. A weak signal takes more airtime. */
    link_rate?: Quantity;
    /** These users watch adaptive video at up to the access rate. Traffic is what one would use on an empty link. */
    adaptive?: boolean;
    /** The plan's speed upwards. Only the upgrade plan uses it. */
    upload_rate?: Quantity;
    /** What one user sends. Only the upgrade plan uses it. */
    upload_traffic?: Quantity;
  }[];
  /** A tree below the top link: towers and sectors, or OLTs and PON ports. */
  links?: {
    /** Unique in the scenario. */
    name: string;
    /** Its rate towards the subscribers. */
    capacity: Quantity;
    /** The link that feeds it. Without it, the top link. */
    parent?: string;
    /** Such as sector or fibre. It picks the sizes and prices of the upgrade plan. */
    kind?: string;
    /** The rate upwards, if it differs. Only the upgrade plan uses it. */
    upload_capacity?: Quantity;
  }[];
  /** What speed tests would show, if links serve their subscribers in turn. */
  speed_test?: {
    /** The share of the plan's speed that a test must reach. */
    pass_at?: Quantity;
    /** How long a speed test keeps its subscriber's line busy. */
    duration?: Quantity;
    /** The mean size of everyone else's downloads. The answer says how much it matters. */
    file_size?: Quantity;
  };
  /** The share of every plan's traffic that is adaptive video, which loses quality instead of waiting. */
  video_share?: Quantity;
  /** The bitrate of a household's video when nothing holds it back. */
  video_rate?: Quantity;
  /** The rate upwards, if it differs. Only the upgrade plan uses it. */
  upload_capacity?: Quantity;
  /** The share by which each plan's users grow in a year. */
  subscriber_growth?: Quantity;
  /** The share by which each user's traffic grows in a year. */
  growth?: Quantity;
  /** How far on to look. */
  years?: Quantity;
  /** The busy hour's traffic over the month's mean. It applies to traffic given as a volume. */
  busy_hour_ratio?: Quantity;
  /** How file sizes vary about their mean. */
  size_law?: "exponential" | "fixed" | "pareto" | "hyperexponential";
  /** What an import put for an unknown top link. While the capacity is still this, it limits nothing. */
  assumed_capacity?: Quantity;
  /** A name for the scenario. */
  title?: string;
  /** What the scenario shows. */
  notes?: string;
  /** A hint for the reader. */
  suggestion?: string;
  /** Without a choice, those that suit the scenario. */
  methods?: ("multi-source" | "finite-source" | "infinite-source" | "flow-simulation" | "per-subscriber")[];
  /** Turns packets into bytes. */
  packet_size?: Quantity;
  /** The same seed gives the same simulation. */
  seed?: Quantity;
};

export type AccessScenario = Studies & {
  /** Where an editor finds the JSON Schema. */
  $schema?: string;
  /** The version of the format. */
  version?: unknown;
  /** The name of the model. */
  model: "access";
  /** The shared line's rate, each way unless the uplink has its own. */
  capacity: Quantity;
  /** The uplink's rate, if it differs. */
  capacity_up?: Quantity;
  /** The most that one download can get. */
  peak_down: Quantity;
  /** The most that one upload can get. */
  peak_up: Quantity;
  /** How often a new session starts. */
  session_rate: Quantity;
  /** What a new session does. */
  applications: {
    /** Unique in the scenario. */
    name: string;
    /** An upload uses the uplink. The others use the downlink. */
    kind: "download" | "upload" | "interactive";
    /** Its share of the sessions. */
    share: Quantity;
    /** The mean size of one file. */
    file_size: Quantity;
    /** The mean number of files in a session. */
    files?: Quantity;
    /** The mean pause after each file. */
    think_time?: Quantity;
    /** How file sizes vary about their mean. */
    size_law?: "exponential" | "fixed" | "pareto" | "hyperexponential";
  }[];
  /** A name for the scenario. */
  title?: string;
  /** What the scenario shows. */
  notes?: string;
  /** A hint for the reader. */
  suggestion?: string;
  /** Without a choice, those that suit the scenario. */
  methods?: ("gps" | "flow-simulation")[];
  /** Turns packets into bytes. */
  packet_size?: Quantity;
  /** The same seed gives the same simulation. */
  seed?: Quantity;
};

export type TransfersScenario = Studies & {
  /** Where an editor finds the JSON Schema. */
  $schema?: string;
  /** The version of the format. */
  version?: unknown;
  /** The name of the model. */
  model: "transfers";
  /** The senders of the papers and ns-2, or those of Linux today: selective acknowledgements, a first window of ten, and CUBIC unless you choose another variant. */
  stack?: "classic" | "linux";
  /** The senders' congestion control. */
  variant?: "newreno" | "reno" | "cubic" | "bbr";
  /** Each carries traffic one way. */
  links: {
    /** Unique in the scenario. */
    name: string;
    /** The link's rate, one way. */
    capacity: Quantity;
    /** The most that it holds, the packet in service included: packets, a size or a time. With 0 or 1 it has no waiting room. */
    buffer?: Quantity;
    /** Drop-tail drops when the buffer is full. CoDel drops once packets have waited 5 ms, and FQ-CoDel also gives each connection a queue of its own. */
    discipline?: "drop-tail" | "codel" | "fq-codel";
    /** The share of packets that is lost whatever the load. */
    random_loss?: Quantity;
    /** Traffic that ignores loss, such as UDP or very short transfers. */
    background?: Quantity;
    /** The node where it starts. */
    from?: string;
    /** The node where it ends. */
    to?: string;
    /** When a link fails, detours take the path of least weight. */
    weight?: Quantity;
    /** For detours when a link fails. Each route's round trip already includes it. */
    delay?: Quantity;
  }[];
  /** Downloads with the same route, round trip and access rate. */
  classes: {
    /** Unique in the scenario. */
    name: string;
    /** Its links, from the sender on. */
    route: string[];
    /** What the whole class downloads on average. */
    traffic: Quantity;
    /** The mean size of one file. */
    file_size: Quantity;
    /** The round-trip time without queueing. */
    rtt: Quantity;
    /** The most that one connection can send or receive. */
    access_rate: Quantity;
    /** The most that one connection has in flight: packets, or a size such as 64 KiB. */
    max_window?: Quantity;
    /** Its own congestion control. */
    variant?: "newreno" | "reno" | "cubic" | "bbr";
    /** What is sent in the first round trip. Without it, 10 packets under Linux, and otherwise 1. */
    initial_window?: Quantity;
    /** How file sizes vary about their mean. */
    size_law?: "exponential" | "fixed" | "pareto" | "hyperexponential";
  }[];
  /** For the tcp method: the exact M/D/1/K queue, or the tail of an infinite one. */
  queue?: "exact" | "tail";
  /** For the tcp method: how a connection's rate follows from its loss and round trip. */
  law?: "kelly" | "mathis" | "padhye" | "cubic";
  /** A name for the scenario. */
  title?: string;
  /** What the scenario shows. */
  notes?: string;
  /** A hint for the reader. */
  suggestion?: string;
  /** Without a choice, those that suit the scenario. */
  methods?: ("tcp" | "ideal" | "max-min" | "flow-simulation" | "packet-simulation" | "refined")[];
  /** Turns packets into bytes. */
  packet_size?: Quantity;
  /** The same seed gives the same simulation. */
  seed?: Quantity;
};

export type SharingScenario = Studies & {
  /** Where an editor finds the JSON Schema. */
  $schema?: string;
  /** The version of the format. */
  version?: unknown;
  /** The name of the model. */
  model: "sharing";
  /** The senders of the papers and ns-2, or those of Linux today: selective acknowledgements, a first window of ten, and CUBIC unless you choose another variant. */
  stack?: "classic" | "linux";
  /** The senders' congestion control. */
  variant?: "newreno" | "reno" | "cubic" | "bbr";
  /** Each carries traffic one way. */
  links: {
    /** Unique in the scenario. */
    name: string;
    /** The link's rate, one way. */
    capacity: Quantity;
    /** The most that it holds, the packet in service included: packets, a size or a time. With 0 or 1 it has no waiting room. */
    buffer?: Quantity;
    /** Drop-tail drops when the buffer is full. CoDel drops once packets have waited 5 ms, and FQ-CoDel also gives each connection a queue of its own. */
    discipline?: "drop-tail" | "codel" | "fq-codel";
    /** The share of packets that is lost whatever the load. */
    random_loss?: Quantity;
    /** Traffic that ignores loss, such as UDP or very short transfers. */
    background?: Quantity;
    /** The node where it starts. */
    from?: string;
    /** The node where it ends. */
    to?: string;
    /** When a link fails, detours take the path of least weight. */
    weight?: Quantity;
    /** For detours when a link fails. Each route's round trip already includes it. */
    delay?: Quantity;
  }[];
  /** Connections with the same route and round trip. */
  flows: {
    /** Unique in the scenario. */
    name: string;
    /** Its links, from the sender on. */
    route: string[];
    /** How many TCP connections send without pause. */
    connections: Quantity;
    /** The round-trip time without queueing. */
    rtt: Quantity;
    /** The most that one connection can send or receive. */
    access_rate?: Quantity;
    /** The most that one connection has in flight: packets, or a size such as 64 KiB. */
    max_window?: Quantity;
    /** Its own congestion control. */
    variant?: "newreno" | "reno" | "cubic" | "bbr";
    /** What is sent in the first round trip. Without it, 10 packets under Linux, and otherwise 1. */
    initial_window?: Quantity;
    /** For max-min and utility: the weight of each connection. Once a flow has one, those without have 1, and round trips do not count. */
    weight?: Quantity;
  }[];
  /** For max-min and utility: whether a connection weighs one over its round trip, as under TCP, or all weigh the same. */
  weights?: "round-trip" | "equal";
  /** For the tcp method: the exact M/D/1/K queue, or the tail of an infinite one. */
  queue?: "exact" | "tail";
  /** For the tcp method: how a connection's rate follows from its loss and round trip. */
  law?: "kelly" | "mathis" | "padhye" | "cubic";
  /** A name for the scenario. */
  title?: string;
  /** What the scenario shows. */
  notes?: string;
  /** A hint for the reader. */
  suggestion?: string;
  /** Without a choice, those that suit the scenario. */
  methods?: ("tcp" | "max-min" | "utility" | "packet-simulation" | "refined")[];
  /** Turns packets into bytes. */
  packet_size?: Quantity;
  /** The same seed gives the same simulation. */
  seed?: Quantity;
};

export type BackboneScenario = Studies & {
  /** Where an editor finds the JSON Schema. */
  $schema?: string;
  /** The version of the format. */
  version?: unknown;
  /** The name of the model. */
  model: "backbone";
  /** Each carries traffic one way. */
  links: {
    /** Unique in the scenario. */
    name: string;
    /** The link's rate, one way. */
    capacity: Quantity;
    /** This model does not use it. */
    buffer?: Quantity;
    /** Traffic that ignores loss, such as UDP or very short transfers. */
    background?: Quantity;
    /** The node where it starts. */
    from?: string;
    /** The node where it ends. */
    to?: string;
    /** When a link fails, detours take the path of least weight. */
    weight?: Quantity;
    /** For detours when a link fails. Each route's round trip already includes it. */
    delay?: Quantity;
  }[];
  /** Groups of users who download over one route. */
  sites: {
    /** Unique in the scenario. */
    name: string;
    /** Its links, from the sender on. */
    route: string[];
    /** The round-trip time without queueing. */
    rtt: Quantity;
    /** The most that one connection can send or receive. */
    access_rate: Quantity;
    /** How often a new session starts. */
    session_rate: Quantity;
    /** The mean number of files in a session. */
    files?: Quantity;
    /** The mean size of one file. */
    file_size: Quantity;
    /** The mean pause after each file. */
    think_time?: Quantity;
    /** How file sizes vary about their mean. */
    size_law?: "exponential" | "fixed" | "pareto" | "hyperexponential";
  }[];
  /** A name for the scenario. */
  title?: string;
  /** What the scenario shows. */
  notes?: string;
  /** A hint for the reader. */
  suggestion?: string;
  /** Without a choice, those that suit the scenario. */
  methods?: ("exact" | "virtual-links" | "flow-simulation")[];
  /** Turns packets into bytes. */
  packet_size?: Quantity;
  /** The same seed gives the same simulation. */
  seed?: Quantity;
};

export type WindowScenario = Studies & {
  /** Where an editor finds the JSON Schema. */
  $schema?: string;
  /** The version of the format. */
  version?: unknown;
  /** The name of the model. */
  model: "window";
  /** The senders of the papers and ns-2, or those of Linux today: selective acknowledgements, a first window of ten, and CUBIC unless you choose another variant. */
  stack?: "classic" | "linux";
  /** The senders' congestion control. */
  variant?: "newreno" | "reno" | "cubic" | "bbr" | "tahoe";
  /** Drop-tail drops when the buffer is full. CoDel drops once packets have waited 5 ms, and FQ-CoDel also gives each connection a queue of its own. */
  discipline?: "drop-tail" | "codel" | "fq-codel";
  /** The speed of the bottleneck link. */
  capacity: Quantity;
  /** The most that the bottleneck holds, the packet in service included: packets, a size or a time. */
  buffer: Quantity;
  /** How long the run lasts, from an empty queue. */
  duration: Quantity;
  /** The share of packets that is lost whatever the load. */
  random_loss?: Quantity;
  /** Drops a few packets before a drop-tail buffer is full. */
  red?: {
    /** The average queue at which drops begin. Without it, a quarter of the buffer. */
    min_threshold?: Quantity;
    /** The average queue at which all packets are dropped. Without it, three quarters. */
    max_threshold?: Quantity;
    /** Its value just below the upper threshold. */
    max_probability?: Quantity;
    /** How far each arrival moves the average queue towards the present one. */
    weight?: Quantity;
  };
  /** Each is one TCP connection. */
  sources: {
    /** Unique in the scenario. */
    name: string;
    /** The speed of the source's own link to the router. */
    access_rate: Quantity;
    /** The round-trip time without queueing. */
    rtt: Quantity;
    /** The most in flight: packets, or a size such as 64 KiB. */
    max_window: Quantity;
    /** Its own congestion control. */
    variant?: "newreno" | "reno" | "cubic" | "bbr" | "tahoe";
    /** What is sent in the first round trip. Without it, 10 packets under Linux, and otherwise 2. */
    initial_window?: Quantity;
    /** When the connection opens. */
    start?: Quantity;
    /** When it sends its last new packet. */
    stop?: Quantity;
    /** Without it, the source always has data. */
    packets?: Quantity;
    /** The window at which the first slow start ends (ssthresh). */
    initial_threshold?: Quantity;
  }[];
  /** What is made to happen during the run. */
  script?: {
    /** Unique in the scenario. */
    name: string;
    /** A timeout loses a packet and all after it, until the timer has it sent again. */
    action?: "drop" | "timeout" | "capacity";
    /** Its number. A source's first packet is 1. */
    packet?: Quantity;
    /** Whose packet. Without it, the first source's. */
    source?: string;
    /** When the capacity changes. */
    at?: Quantity;
    /** The speed of the bottleneck link. */
    capacity?: Quantity;
  }[];
  /** A name for the scenario. */
  title?: string;
  /** What the scenario shows. */
  notes?: string;
  /** A hint for the reader. */
  suggestion?: string;
  /** Without a choice, those that suit the scenario. */
  methods?: ("deterministic" | "geometric" | "packet-simulation")[];
  /** Turns packets into bytes. */
  packet_size?: Quantity;
  /** The same seed gives the same simulation. */
  seed?: Quantity;
};

export type QueueScenario = Studies & {
  /** Where an editor finds the JSON Schema. */
  $schema?: string;
  /** The version of the format. */
  version?: unknown;
  /** The name of the model. */
  model: "queue";
  /** The most packets that the queue holds, the one in service included. With 0 or 1 it has no waiting room. */
  buffer: Quantity;
  /** The probability that the packet in service leaves in a slot. */
  service?: Quantity;
  /** The packets that can leave in a second. It gives the slots a length. */
  service_rate?: Quantity;
  /** The queue starts empty, and goes through these in order. */
  phases: {
    /** How long the phase lasts. */
    slots: Quantity;
    /** The probability that a packet arrives in a slot. */
    arrival?: Quantity;
    /** In place of the probability: the packets that arrive in a second. */
    arrival_rate?: Quantity;
  }[];
  /** The slot whose distribution is charted. Without it, the last. */
  slot?: Quantity;
  /** A name for the scenario. */
  title?: string;
  /** What the scenario shows. */
  notes?: string;
  /** A hint for the reader. */
  suggestion?: string;
  /** Without a choice, those that suit the scenario. */
  methods?: ("transient" | "steady" | "mm1k" | "md1k")[];
  /** Turns packets into bytes. */
  packet_size?: Quantity;
  /** The same seed gives the same simulation. */
  seed?: Quantity;
};

export type PathScenario = Studies & {
  /** Where an editor finds the JSON Schema. */
  $schema?: string;
  /** The version of the format. */
  version?: unknown;
  /** The name of the model. */
  model: "path";
  /** The senders of the papers and ns-2, or those of Linux today: selective acknowledgements, a first window of ten, and CUBIC unless you choose another variant. */
  stack?: "linux" | "classic";
  /** The senders' congestion control. */
  variant?: "newreno" | "reno" | "cubic" | "bbr";
  /** Drop-tail drops when the buffer is full. CoDel drops once packets have waited 5 ms, and FQ-CoDel also gives each connection a queue of its own. */
  discipline?: "drop-tail" | "codel" | "fq-codel";
  /** The rate of the narrowest link on the way. */
  capacity: Quantity;
  /** What ping shows while the path is idle. */
  rtt: Quantity;
  /** The share of packets that is lost whatever the load. Do not put iperf's retransmitted share here: most of that is the sender's own doing, and comes in bursts. Paste the output instead. */
  random_loss?: Quantity;
  /** The speed is the mean over this time from the first packet, as iperf3 prints it. Without it, the long run. */
  duration?: Quantity;
  /** The last value of tcp_wmem at the sender. About three quarters of it can be in flight. Without it, no limit. */
  send_buffer?: Quantity;
  /** The last value of tcp_rmem at the receiver. About five eighths of it become window. Without it, no limit. */
  receive_buffer?: Quantity;
  /** The most that one connection has in flight: packets, or a size such as 64 KiB. */
  max_window?: Quantity;
  /** How many streams send at once, as with iperf3 -P. */
  connections?: Quantity;
  /** What the narrowest link holds: packets, a size or a time. Without it, one round trip. */
  buffer?: Quantity;
  /** What the link adds to each packet: Ethernet adds 38 B. In JSON it may also be a size. */
  framing?: Quantity;
  /** An interface that is faster than the link sends bursts of up to 64 kB, which a shallow buffer drops. */
  sender_rate?: Quantity;
  /** The most data that the application hands to each connection, as with iperf3 -b or a slow disk. */
  application_rate?: Quantity;
  /** A file to time, split evenly over the connections. */
  file_size?: Quantity;
  /** What a test showed. An import writes it. */
  measured?: unknown;
  /** A name for the scenario. */
  title?: string;
  /** What the scenario shows. */
  notes?: string;
  /** A hint for the reader. */
  suggestion?: string;
  /** Without a choice, those that suit the scenario. */
  methods?: ("refined" | "mathis" | "padhye" | "packet-simulation" | "measured")[];
  /** Turns packets into bytes. */
  packet_size?: Quantity;
  /** The same seed gives the same simulation. */
  seed?: Quantity;
};

export type LineScenario = Studies & {
  /** Where an editor finds the JSON Schema. */
  $schema?: string;
  /** The version of the format. */
  version?: unknown;
  /** The name of the model. */
  model: "line";
  /** The line's rate from the Internet to the home. */
  capacity: Quantity;
  /** What the provider holds on the way down: a size, a time or packets. Without it, one round trip. */
  buffer?: Quantity;
  /** The line's rate from the home to the Internet. */
  capacity_up: Quantity;
  /** What the modem holds on the way up: a size, a time or packets. Without it, one round trip. */
  buffer_up?: Quantity;
  /** What ping shows while the line is idle. */
  rtt: Quantity;
  /** What goes on over the line. */
  activities: {
    /** Unique in the scenario. */
    name: string;
    /** What goes on. */
    kind: "download" | "upload" | "call" | "browsing" | "video";
    /** Connections, callers, people who browse, or players. */
    connections?: Quantity;
    /** What a call sends each way, headers included, or what a video's best quality takes. */
    rate?: Quantity;
    /** What one page fetches. */
    file_size?: Quantity;
    /** The pages' bits in a second, on average. */
    traffic?: Quantity;
    /** Its figures are of the time for which it runs. */
    start?: Quantity;
    /** Without it, it goes on to the end. */
    stop?: Quantity;
    /** Its own congestion control. */
    variant?: "newreno" | "reno" | "cubic" | "bbr";
  }[];
  /** A router that sends at this rate, just under the line's, so that the queue is its own. */
  shaper?: Quantity;
  /** A router that sends at this rate, just under the line's, so that the queue is its own. */
  shaper_up?: Quantity;
  /** How the shaper's queue is kept. */
  shaper_discipline?: "cake" | "fq-codel" | "codel" | "drop-tail";
  /** How the shaper's queue is kept. */
  shaper_discipline_up?: "cake" | "fq-codel" | "codel" | "drop-tail";
  /** Drop-tail drops when the buffer is full. CoDel drops once packets have waited 5 ms, and FQ-CoDel also gives each connection a queue of its own. */
  discipline?: "drop-tail" | "codel" | "fq-codel";
  /** Drop-tail drops when the buffer is full. CoDel drops once packets have waited 5 ms, and FQ-CoDel also gives each connection a queue of its own. */
  discipline_up?: "drop-tail" | "codel" | "fq-codel";
  /** The share of packets that is lost whatever the load. */
  random_loss?: Quantity;
  /** The share of packets that is lost whatever the load. */
  random_loss_up?: Quantity;
  /** What the link adds to each packet: Ethernet adds 38 B. In JSON it may also be a size. */
  framing?: Quantity;
  /** CoDel then marks a packet where it would drop it. */
  ecn?: boolean;
  /** The senders' congestion control. */
  variant?: "newreno" | "reno" | "cubic" | "bbr";
  /** The figures leave out its first 10 s. */
  duration?: Quantity;
  /** Draws typical changes of both rates from the seed, in place of a table of them. */
  variation?: "none" | "mobile" | "satellite";
  /** The line's rates from each time on. A table of time and rate can be pasted. */
  changes?: {
    /** When the change comes. */
    at: Quantity;
    /** The rate down from then on. */
    capacity?: Quantity;
    /** The rate up from then on. */
    capacity_up?: Quantity;
  }[];
  /** A name for the scenario. */
  title?: string;
  /** What the scenario shows. */
  notes?: string;
  /** A hint for the reader. */
  suggestion?: string;
  /** Without a choice, those that suit the scenario. */
  methods?: ("packet-simulation")[];
  /** Turns packets into bytes. */
  packet_size?: Quantity;
  /** The same seed gives the same simulation. */
  seed?: Quantity;
};

export type Scenario = BackhaulScenario | AccessScenario | TransfersScenario | SharingScenario | BackboneScenario | WindowScenario | QueueScenario | PathScenario | LineScenario;
