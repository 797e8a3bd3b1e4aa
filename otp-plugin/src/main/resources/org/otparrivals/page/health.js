// The status: a row of tiles with what is wrong under it, and the tables behind them.

import { byId, element, note, problem, show, table, titled, verdict } from './dom.js';
import { clock, count, duration, epochSeconds, percent } from './format.js';

const STATES = {
  forecasting: ['good', 'Forecasting'],
  starting: ['warn', 'Starting'],
  withdrawn: ['bad', 'Withdrawn'],
};

const tile = (title, value, remark) => element('div.tile', element('h2', title), element('strong', value), element('p', remark));

export function showHealth(status, feed) {
  const drops = Object.entries(feed.dropped ?? {}).toSorted(([, one], [, other]) => other.count - one.count);
  const ours = feed.accuracy?.predictors.forecast;
  const carry = feed.accuracy?.predictors.carry;
  show(byId('health'),
    stateTile(status, feed),
    matchTile(feed.matchRate),
    tile('Vehicles', count(feed.vehicles), `${count(feed.trips)} trips forecast`),
    tile('Mean error', ours ? `${Math.round(ours.maeSeconds)} s` : 'Not known',
      carry ? `${Math.round(carry.maeSeconds)} s by carrying the delay` : 'nothing scored here yet'),
    bundleTile(feed),
    tile('Dropped', count(drops.reduce((sum, [, drop]) => sum + drop.count, 0)),
      drops.length ? `most: ${drops[0][0]}` : 'nothing since the start'));
  show(byId('problems'), listProblems(status, feed).map((text) => problem(`✕ ${text}`)));
}

export function showDetails(feed) {
  const endpoints = Object.entries(feed.endpoints ?? {});
  const drops = Object.entries(feed.dropped ?? {});
  show(byId('detail-tables'),
    titled('Realtime feeds', endpoints.length
      ? table('Realtime feeds', ['Feed', 'State', 'Polls', 'Failed'], endpoints.map(endpointRow))
      : note('Nothing is polled by this planner.')),
    titled('Dropped since the start', drops.length
      ? table('Dropped', ['Reason', 'Count', 'Latest example'],
        drops.map(([reason, drop]) => [reason, count(drop.count), drop.example]))
      : note('Nothing.')),
    feed.retraining && titled('Retraining', retraining(feed.retraining)));
}

function stateTile({ mode }, { feedId, source, state, ageSeconds, problems }) {
  const [level, words] = STATES[state] ?? ['warn', state];
  const age = ageSeconds === null ? 'no data yet' : `data ${duration(ageSeconds)} old`;
  return tile(`Feed ${feedId}`, verdict(level === 'good' && problems.length ? 'warn' : level, words),
    `${source}, ${age}${mode === 'shadow' ? '; shadow mode, so riders see none of it' : ''}`);
}

function matchTile(rate) {
  if (rate == null) {
    return tile('Match rate', 'Not known', 'no reports here lately');
  }
  const level = rate >= 0.9 ? 'good' : rate >= 0.5 ? 'warn' : 'bad';
  return tile('Match rate', verdict(level, percent(rate)), 'of reports fit a trip');
}

function bundleTile({ bundle, blend }) {
  if (bundle === undefined) {
    return tile('Bundle', 'Not known', 'no models run here');
  }
  return bundle
    ? tile('Bundle', bundle.name, `blend: ${blend}`)
    : tile('Bundle', 'None', `simple predictors, blend: ${blend}`);
}

function listProblems(status, shown) {
  return status.feeds.flatMap((feed) => [
    ...feed.problems.map(({ kind, message, since }) =>
      `${kind}: ${message} (since ${clock(epochSeconds(since))})`),
    ...feed.planner.graph?.problems.map((text) => `GTFS and graph differ: ${text}`) ?? [],
  ].map((text) => (feed === shown ? text : `Feed ${feed.feedId}, ${text}`)));
}

function endpointRow([name, endpoint]) {
  const state = endpoint.lastSuccess
    ? verdict('good', `answered ${clock(epochSeconds(endpoint.lastSuccess), true)}`)
    : verdict('warn', 'no answer yet');
  return [[name, element('div.quiet', endpoint.server)],
    endpoint.problem ? verdict('bad', endpoint.problem) : state, count(endpoint.polls), count(endpoint.failures)];
}

function retraining({ enabled, running, next, last }) {
  const plan = running ? 'Running now.' : `Next at ${clock(epochSeconds(next))}.`;
  return [element('p', enabled ? plan : 'Switched off.'),
    last && note(`Last: ${last.name}, ${last.result.toLowerCase()}. ${last.reason}`)];
}
