// The departures with a watched connection that falls short of its target, and the advice for each.

import { byId, element, note, show, table, verdict } from './dom.js';
import { chance, clock, count, duration, epochSeconds, percent } from './format.js';

const MOST_ROWS = 100;

export function showConnections({ departures, connections, targetProbability }) {
  const isAtRisk = ({ probability }) => probability < targetProbability;
  const atRisk = departures
    .map((departure) => ({ ...departure, feeders: departure.feeders.filter(isAtRisk) }))
    .filter(({ feeders }) => feeders.length > 0);
  if (!connections.length) {
    show(byId('connection-list'), note('No watched connection is due. Those watched are the timed ones of '
      + 'transfers.txt and the “connections” of the feed’s config.'));
    return;
  }
  const cut = atRisk.length > MOST_ROWS ? ` The first ${MOST_ROWS} departures are listed.` : '';
  show(byId('connection-list'),
    note(`${count(connections.filter(isAtRisk).length)} of ${count(connections.length)} watched connections have less than `
      + `a ${percent(targetProbability)} chance.${cut}`),
    atRisk.length > 0
      && table('Connections at risk', ['Departure', 'Advice', 'Feeders, and the chance without a hold'],
        atRisk.slice(0, MOST_ROWS).map(row)));
}

function row({ connection, advice, holdSeconds, feeders }) {
  const go = feeders.some(({ lost }) => lost) ? verdict('bad', 'Go: too long to wait') : verdict('good', 'Go');
  return [
    element('div', call(connection, connection.departure), ` ${connection.stopName}`),
    advice === 'HOLD'
      ? verdict('warn', `Hold ${connection.vehicleId ?? connection.tripId} up to ${duration(holdSeconds)}`)
      : go,
    feeders.map(({ feeder, probability, lost }) => element('div',
      call(feeder, feeder.arrival), `, ${chance(probability)}`, lost && element('span.quiet', ', too late'))),
  ];
}

const call = ({ routeName, tripId, vehicleId }, time) => Object.assign(
  element('span.whole', element('span.route', routeName), ` ${clock(epochSeconds(time))}`),
  { title: `Trip ${tripId}${vehicleId ? `, vehicle ${vehicleId}` : ''}` });
