// The watched connections that fall short of their target, with the holding advice.

import { byId, element, note, show, table, verdict } from './dom.js';
import { clock, count, epochSeconds, percent } from './format.js';

const MOST_ROWS = 100;

export function showConnections({ connections, targetProbability }) {
  const atRisk = connections
    .filter(({ probability }) => probability < targetProbability)
    .toSorted((one, other) => leaves(one) - leaves(other));
  if (!connections.length) {
    show(byId('connection-list'), note('No watched connection is due. Those watched are the timed ones of '
      + 'transfers.txt and the “connections” of the feed’s config.'));
    return;
  }
  const cut = atRisk.length > MOST_ROWS ? ` The first ${MOST_ROWS} are listed.` : '';
  show(byId('connection-list'),
    note(`${count(atRisk.length)} of ${count(connections.length)} watched connections have less than `
      + `a ${percent(targetProbability)} chance.${cut}`),
    atRisk.length > 0
      && table('Connections at risk', ['Where', 'In, then out', 'Chance', 'Advice'], atRisk.slice(0, MOST_ROWS).map(row)));
}

const leaves = ({ connection }) => epochSeconds(connection.departure);

function row({ feeder, connection, probability, advice, holdSeconds, lost }) {
  const call = ({ routeName, tripId, vehicleId }, time) => Object.assign(
    element('span.whole', element('span.route', routeName), ` ${clock(epochSeconds(time))}`),
    { title: `Trip ${tripId}${vehicleId ? `, vehicle ${vehicleId}` : ''}` });
  return [
    connection.stopName,
    [call(feeder, feeder.arrival), ' ', call(connection, connection.departure)],
    percent(probability),
    advice === 'HOLD'
      ? verdict('warn', `Hold ${connection.vehicleId ?? connection.tripId} for ${holdSeconds}\u00a0s`)
      : verdict(lost ? 'bad' : 'good', lost ? 'Go: too long to wait' : 'Go'),
  ];
}
