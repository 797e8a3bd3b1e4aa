// Keeps the page up to date, and holds what the user has chosen.

import { showAccuracy, showDayTypes } from './accuracy.js';
import { get, getOfFeed, hasToken, useToken } from './api.js';
import { showConnections } from './connections.js';
import { CoverageTables } from './coverage.js';
import { byId, offer } from './dom.js';
import { byName, clock, epochSeconds, useZone } from './format.js';
import { showDetails, showHealth } from './health.js';
import { TrafficMap } from './map.js';
import { useStops } from './places.js';
import { Planner } from './planner.js';
import { showShadowVerdict, showTrends } from './trends.js';
import { showTrip } from './trip.js';
import { VehicleList } from './vehicles.js';

const REFRESH_MILLIS = 5000;

// With no run, the trip of the most delayed vehicle is chosen.
const chosen = { feedId: '', route: '', run: null };
const coverage = new CoverageTables((route) => choose({ route, run: null }));
const planner = new Planner(() => serverTime, (letter, position) => map?.pin(letter, position));
const vehicles = new VehicleList((run) => {
  map.reveal(run);
  choose({ run });
});
let map;
let drawnNetwork = '';
let drawnTrends = '';
let serverTime = 0;
let latestRound = 0;
let timer;

/** One round of requests. A newer round, such as one for a click, overrules it. */
async function refresh() {
  clearTimeout(timer);
  const round = ++latestRound;
  try {
    const view = await load({ ...chosen });
    if (round === latestRound) {
      draw(view);
    }
  } catch (error) {
    if (round === latestRound) {
      showFailure(error);
    }
  }
  if (round === latestRound && byId('sign-in').hidden) {
    timer = setTimeout(tick, REFRESH_MILLIS);
  }
}

function tick() {
  if (!document.hidden && !byId('paused').checked) {
    refresh();
  }
}

async function load({ feedId, route, run }) {
  const status = await get('status');
  const feed = status.feeds.find((each) => each.feedId === feedId) ?? status.feeds[0];
  if (!feed) {
    throw new Error('no feed is forecast, because router-config.json has no realtime updater');
  }
  const ask = (path, parameters) => getOfFeed(feed.feedId, path, parameters);
  const [traffic, insight, connections] = await Promise.all([
    ask('view/traffic', { route, against: byId('against').value }),
    ask('view/insight'),
    ask('connections'),
  ]);
  const shownRun = run ?? traffic.vehicles[0]?.run;
  const trip = shownRun ? await ask('view/trip', { run: shownRun }) : null;
  const networkKey = JSON.stringify([feed.feedId, route, traffic.edition]);
  const network = networkKey === drawnNetwork ? null : await ask('view/network', { route });
  const period = byId('period').value;
  const trendsKey = JSON.stringify([feed.feedId, period, feed.state, Math.floor(epochSeconds(feed.now) / 60)]);
  const trends = trendsKey === drawnTrends ? null : await ask('view/trends', { period });
  return { status, feed, traffic, insight, connections, trip, network, networkKey, trends, trendsKey };
}

function draw({ status, feed, traffic, insight, connections, trip, network, networkKey, trends, trendsKey }) {
  const main = document.querySelector('main');
  main.hidden = false;
  main.classList.remove('stale');
  byId('problem').hidden = true;
  byId('sign-in').hidden = true;
  if (network) {
    drawNetwork(feed.feedId, network);
    drawnNetwork = networkKey;
  }
  serverTime = epochSeconds(feed.now);
  byId('updated').textContent = `As of ${clock(serverTime, true)}`;
  byId('feed-choice').hidden = status.feeds.length < 2;
  offer(byId('feed'), status.feeds.map(({ feedId }) => [feedId, feedId]), feed.feedId);
  showHealth(status, feed, insight);
  showShadowVerdict(status, feed);
  coverage.show(feed.coverage, chosen.route);
  chosen.run ??= trip?.run;
  vehicles.show(traffic.vehicles, chosen.run);
  showTrip(trip);
  map.showTraffic(traffic, chosen.run);
  showConnections(connections);
  showAccuracy(feed, insight);
  if (trends) {
    showTrends(trends);
    drawnTrends = trendsKey;
  }
  showDayTypes(insight);
  showDetails(feed);
}

function drawNetwork(feedId, network) {
  useZone(network.zone);
  map ??= new TrafficMap(network, (run) => choose({ run }), (end, position) => planner.pick(end, position));
  map.showNetwork(network);
  useStops(feedId, network.stops);
  const routes = network.routes.toSorted((one, other) => byName(one.name, other.name));
  offer(byId('route'), [['', 'All'], ...routes.map(({ id, name }) => [id, name])], chosen.route);
}

function showFailure(error) {
  const needsToken = error.status === 401;
  const old = serverTime ? ` What is shown is from ${clock(serverTime, true)}.` : '';
  byId('problem').textContent = needsToken
    ? 'The server did not accept that token.'
    : `Cannot update: ${error.message}.${old} Trying again.`;
  byId('problem').hidden = needsToken && !hasToken();
  byId('sign-in').hidden = !needsToken;
  byId('updated').textContent = needsToken ? 'Needs the token' : 'Not up to date';
  document.querySelector('main').classList.add('stale');
  if (needsToken) {
    byId('token').focus();
  }
}

function choose(change) {
  Object.assign(chosen, change);
  refresh();
}

const onChange = (id, action) => byId(id).addEventListener('change', ({ target }) => action(target.value));
onChange('feed', (feedId) => {
  planner.clear();
  choose({ feedId, route: '', run: null });
});
onChange('route', (route) => choose({ route, run: null }));
onChange('period', refresh);
onChange('against', refresh);
onChange('paused', tick);
document.addEventListener('visibilitychange', tick);
byId('sign-in').addEventListener('submit', (event) => {
  event.preventDefault();
  useToken(byId('token').value.trim());
  refresh();
});
refresh();
