// How well the forecast has done lately, what each predictor adds, and the day types.

import { bar, byId, chart, element, note, show, table, titled, verdict } from './dom.js';
import { clock, count, duration, epochSeconds, percent } from './format.js';

export function showAccuracy({ accuracy, models }, { errorChart, glossary }) {
  const ours = accuracy?.predictors.forecast;
  if (!errorChart || !ours) {
    show(byId('accuracy-figures'), note(accuracy
      ? 'Nothing is scored yet. Figures appear once vehicles reach stops that were forecast.'
      : 'No forecast is scored on this planner.'));
    return;
  }
  show(byId('accuracy-figures'),
    titled('By time ahead', chart(errorChart),
      note('Hollow points rest on too few predictions to go by.'
        + (accuracy.predictors.agency ? '' : ' There are no predictions from the agency to compare with.'))),
    titled('By predictor',
      table('Predictors', ['Predictor', 'Mean error', 'Answered', 'Weight'], [
        [name({ name: 'forecast' }, glossary), ...scores(ours), ''],
        ...models.filter((model) => model.name in accuracy.predictors || model.problem)
          .map((model) => [name(model, glossary), ...scores(accuracy.predictors[model.name]), share(model.share)]),
      ]),
      note(`${count(ours.events)} predictions for trips under way since ${clock(epochSeconds(accuracy.since))}. `
        + `The 90% interval held ${Math.round(ours.coverage90Percent)}% of the arrivals. `
        + '“Answered” is how many of them a predictor had a time for, and it earns its weight by its recent errors.')));
}

export function showDayTypes({ today, dayTypeChart }) {
  show(byId('day-types'),
    element('p', 'Today is ', element('strong', today.label), ` (${today.kind}).`),
    dayTypeChart
      ? [chart(dayTypeChart), note('Days that lie close have like travel times.')]
      : note('No day types are learned yet. Their map appears once models are trained on a history with holidays or events.'));
}

const name = (model, glossary) => [
  element('strong', model.name),
  element('div.quiet.small', glossary[model.name]),
  model.problem && element('div', verdict('bad', model.problem)),
];

const scores = (figures) => (figures
  ? [element('span.whole', duration(figures.maeSeconds)), `${Math.round(figures.answeredPercent)}%`]
  : ['–', '–']);

function share(value) {
  return value === null ? '–' : element('span.whole', bar(value), percent(value));
}
