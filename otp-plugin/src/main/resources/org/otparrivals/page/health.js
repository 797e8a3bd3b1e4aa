// The status: a row of tiles with what is wrong under it, and the tables behind them.

import { byId, element, note, show, table, titled, verdict } from './dom.js';
import { clock, count, counted, duration, epochSeconds, percent } from './format.js';

const STATES = {
  forecasting: ['good', 'Forecasting'],
  starting: ['warn', 'Starting'],
  withdrawn: ['bad', 'No forecast'],
};

const SOURCES = { replay: 'a replay; ', follow: 'from another server; ' };

const ENDPOINTS = { vehiclePositions: 'Vehicle positions', tripUpdates: 'Trip updates' };

const GRAPH_PROBLEM = { title: 'The GTFS and OTP’s graph differ', remedy: 'Rebuild the graph from the same file.' };

const tile = (title, value, remark) => element('div.tile', element('h2', title), element('strong', value), element('p', remark));

export function showHealth(status, feed, { glossary }) {
  show(byId('health'),
    coverageTile(feed.coverage),
    stateTile(feed),
    matchTile(feed),
    errorTile(feed.accuracy?.predictors ?? {}),
    modelTile(feed, glossary));
  show(byId('problems'), status.feeds.flatMap((each) => listProblems(each).map((problem) =>
    problemLine(problem, each === feed ? '' : `Feed ${each.feedId}: `))));
}

export function showDetails(feed) {
  const endpoints = Object.entries(feed.endpoints ?? {});
  const drops = Object.entries(feed.dropped ?? {});
  show(byId('detail-tables'),
    titled('Realtime feeds', endpoints.length
      ? table('Realtime feeds', ['Feed', 'State', 'Polls', 'Failed'], endpoints.map(endpointRow))
      : note('Nothing is polled by this planner.')),
    titled('Unusable reports since the start', drops.length
      ? table('Unusable reports', ['Reason', 'Count', 'Latest example'],
        drops.map(([reason, drop]) => [reason, count(drop.count), drop.example]))
      : note('None.')),
    feed.retraining && titled('Retraining', retraining(feed.retraining)));
}

function coverageTile(coverage) {
  if (!coverage?.due) {
    return tile('Trips tracked', coverage ? 'None due' : 'Not known',
      coverage?.cancelled ? `${count(coverage.cancelled)} cancelled` : '');
  }
  const { due, tracked, cancelled, routes, silentRoutes, low } = coverage;
  const level = tracked < due / 2 ? 'bad' : low ? 'warn' : 'good';
  return tile('Trips tracked', verdict(level, `${count(tracked)} of ${count(due)}`), [
    silentRoutes ? `no vehicle on ${count(silentRoutes)} of ${counted(routes.length, 'route')}` : 'vehicles on every route',
    cancelled ? `; ${counted(cancelled, 'trip')} cancelled` : '']);
}

function stateTile({ feedId, source, state, ageSeconds, problems, coverage }) {
  const resting = state === 'withdrawn' && coverage?.due === 0 && !problems?.length;
  const [level, words] = STATES[state] ?? ['warn', 'Not known'];
  const age = ageSeconds == null ? 'no data yet' : `data ${duration(ageSeconds)} old`;
  return tile(`Feed ${feedId}`, resting ? words : verdict(level === 'good' && problems.length ? 'warn' : level, words),
    `${SOURCES[source] ?? ''}${age}`);
}

function matchTile({ matchRate, dropped }) {
  if (matchRate == null) {
    return tile('Reports that fit a trip', 'Not known', 'no reports here lately');
  }
  const unusable = Object.values(dropped).reduce((sum, drop) => sum + drop.count, 0);
  const level = matchRate >= 0.9 ? 'good' : matchRate >= 0.5 ? 'warn' : 'bad';
  return tile('Reports that fit a trip', verdict(level, percent(matchRate)), `${count(unusable)} unusable since the start`);
}

function errorTile({ forecast, carry }) {
  return tile('Mean error', forecast ? duration(forecast.maeSeconds) : 'Not known',
    carry ? `${duration(carry.maeSeconds)} by carrying the delay` : 'nothing scored here yet');
}

function modelTile({ bundle, blend }, glossary) {
  if (bundle === undefined) {
    return tile('Trained models', 'Not known', 'no models run here');
  }
  return tile('Trained models', bundle?.name ?? 'None yet',
    bundle ? glossary[blend] ?? `only ${blend} is used` : 'forecasting from usual and recent travel times');
}

const listProblems = (feed) => [
  ...feed.problems ?? [],
  ...feed.planner.graph?.problems.map((message) => ({ ...GRAPH_PROBLEM, message })) ?? [],
];

function problemLine({ kind, title, message, since, remedy }, prefix) {
  const where = kind in ENDPOINTS ? ` (${ENDPOINTS[kind].toLowerCase()})` : '';
  return element('div.problem',
    element('strong', `✕ ${prefix}${title}${where}`), since && `, since ${clock(epochSeconds(since))}`,
    element('div', message),
    element('div', `What to do: ${remedy}`));
}

function endpointRow([name, endpoint]) {
  const state = endpoint.lastSuccess
    ? verdict('good', `answered ${clock(epochSeconds(endpoint.lastSuccess), true)}`)
    : verdict('warn', 'no answer yet');
  return [[ENDPOINTS[name] ?? name, element('div.quiet', endpoint.server)],
    endpoint.problem ? verdict('bad', endpoint.problem) : state, count(endpoint.polls), count(endpoint.failures)];
}

function retraining({ enabled, running, next, last }) {
  const plan = running ? 'Running now.' : `Next at ${clock(epochSeconds(next))}.`;
  return [element('p', enabled ? plan : 'Switched off.'),
    last && note(`Last: ${last.name}, ${last.result}. ${last.reason}`)];
}
