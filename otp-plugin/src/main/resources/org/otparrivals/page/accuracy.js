// How well the forecast has done lately, what each predictor adds, and the day types.

import { byId, chart, element, note, show, table, titled, verdict } from './dom.js';
import { clock, count, epochSeconds, percent } from './format.js';

export function showAccuracy({ accuracy, models }, { errorChart }) {
  const ours = accuracy?.predictors.forecast;
  if (!errorChart || !ours) {
    show(byId('accuracy-figures'), note(accuracy
      ? 'Nothing is scored yet. Figures appear once vehicles reach stops that were forecast.'
      : 'No forecast is scored on this planner.'));
    return;
  }
  show(byId('accuracy-figures'),
    titled('By horizon', chart(errorChart),
      !accuracy.predictors.agency && note('There are no predictions from the agency to compare with.')),
    titled('By predictor',
      table('Predictors', ['Predictor', 'Error', 'Answered', 'Share'], [
        [element('strong', 'forecast'), ...scores(ours), ''],
        ...models.filter((model) => model.name in accuracy.predictors || model.problem)
          .map((model) => [name(model), ...scores(accuracy.predictors[model.name]), share(model.share)]),
      ]),
      note(`${count(ours.events)} predictions for trips under way since ${clock(epochSeconds(accuracy.since))}. `
        + `The 90% interval held ${Math.round(ours.coverage90Percent)}% of the arrivals. `
        + 'A share is the weight that the predictor earns by its recent errors.')));
}

export function showDayTypes({ today, dayTypeChart }) {
  show(byId('day-types'),
    element('p', 'Today is ', element('strong', today.label), ` (${today.kind}).`),
    dayTypeChart
      ? [chart(dayTypeChart), note('Days that lie close have like travel times.')]
      : note('No day types are learned yet. Their map appears once a bundle holds them.'));
}

const name = (model) => [model.name, model.problem && element('div', verdict('bad', model.problem))];

const scores = (figures) => (figures
  ? [`${figures.maeSeconds.toFixed(1)}\u00a0s`, `${Math.round(figures.answeredPercent)}%`]
  : ['–', '–']);

function share(value) {
  return value === null ? '–' : element('span.whole',
    Object.assign(element('meter'), { value, ariaHidden: 'true' }), percent(value));
}
