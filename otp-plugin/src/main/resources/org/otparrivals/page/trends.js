// The last day or month in charts, and the verdict on our forecast.

import { byId, chart, element, note, show, titled, verdict } from './dom.js';

const LEVELS = { better: 'good', worse: 'bad', unclear: 'warn' };

const CHARTS = [
  ['carry', 'Error against carrying the delay', 'Nothing is scored yet.'],
  ['agency', 'Error against the agency', 'There are no predictions from the agency to compare with.'],
  ['coverage', 'Trips tracked', 'Nothing was counted in this period.'],
  ['age', 'Age of the realtime data', 'Nothing was measured in this period.'],
  ['transfers', 'Transfers kept', 'No watched connection was seen to the end. Those watched are the timed ones of '
    + 'transfers.txt and the “connections” of the feed’s config.'],
];

export function showTrends({ verdicts, charts }) {
  if (!charts) {
    show(byId('trend-charts'), note('This planner takes its forecast from another server and keeps no trends. '
      + 'That server’s status has the verdict.'));
    show(byId('trend-verdicts'));
    return;
  }
  show(byId('trend-verdicts'), verdicts.map(sentence));
  show(byId('trend-charts'), CHARTS
    .toSorted(([one], [other]) => (other in charts) - (one in charts))
    .map(([key, title, absent]) => titled(title, charts[key] ? chart(charts[key]) : note(absent))));
}

/** Shadow mode exists to answer one question, so its answer stands at the top. */
export function showShadowVerdict({ mode }, { verdicts }) {
  const unscored = verdicts ? 'The verdict appears here once vehicles reach stops that were forecast.'
    : 'The verdict is in the status of the server that makes the forecast.';
  byId('shadow').hidden = mode !== 'shadow';
  show(byId('shadow-verdicts'), verdicts?.length ? verdicts.map(sentence) : note(unscored));
}

const sentence = ({ result, text }) => element('p', result in LEVELS ? verdict(LEVELS[result], text) : text);
