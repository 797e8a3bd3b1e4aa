// A small client of OTP's GTFS GraphQL API that shows predicted times and transfer warnings.

import { graphql } from './api.js';
import { byId, element, note, problem, show, verdict } from './dom.js';
import { byName, clock, duration, epochSeconds, lateness, percent } from './format.js';

const QUERY = `query ($from: String!, $to: String!, $time: OffsetDateTime!) {
  planConnection(
    origin: { location: { stopLocation: { stopLocationId: $from } } }
    destination: { location: { stopLocation: { stopLocationId: $to } } }
    dateTime: { earliestDeparture: $time }
    first: 3
  ) {
    routingErrors { description }
    edges { node { start end legs {
      mode
      route { shortName longName }
      from { name }
      to { name }
      start { scheduledTime estimated { time } }
      end { scheduledTime estimated { time } }
      transferRisk { probability level slackSeconds }
      alerts { alertHeaderText }
    } } }
  }
}`;

const LEVELS = {
  SAFE: ['good', 'Safe transfer'],
  RISKY: ['warn', 'Risky transfer'],
  UNREACHABLE: ['bad', 'Transfer out of reach'],
};

let stopIdsByLabel = new Map();

/** `now` gives the server's time, which in a replay is not the browser's. */
export function startPlanner(now) {
  byId('query').textContent = QUERY;
  byId('journey').addEventListener('submit', async (event) => {
    event.preventDefault();
    show(byId('itineraries'), note('Planning…'));
    show(byId('itineraries'), await plan(now()).catch((error) => problem(`Could not plan: ${error.message}.`)));
  });
}

export function offerStops(feedId, stops) {
  const namesakes = Map.groupBy(stops, ({ name }) => name);
  stopIdsByLabel = new Map(stops.map(({ id, name }) =>
    [namesakes.get(name).length > 1 ? `${name} (${id})` : name, `${feedId}:${id}`]));
  byId('stops').replaceChildren();
  [...stopIdsByLabel.keys()].sort(byName).forEach((label) => byId('stops').append(new Option(label)));
}

async function plan(time) {
  const { planConnection } = await graphql(QUERY, {
    from: chosenStop('origin'),
    to: chosenStop('destination'),
    time: new Date(time * 1000).toISOString(),
  });
  const { edges, routingErrors } = planConnection;
  return edges.length
    ? edges.map(({ node }) => itinerary(node))
    : note(`No journey found. ${routingErrors.map(({ description }) => description).join(' ')}`);
}

function chosenStop(field) {
  const label = byId(field).value;
  if (!stopIdsByLabel.has(label)) {
    throw new Error(`no stop is named “${label}”; pick one from the list`);
  }
  return stopIdsByLabel.get(label);
}

function itinerary({ start, end, legs }) {
  const [leaves, arrives] = [start, end].map(epochSeconds);
  return element('article',
    element('h3', `${clock(leaves)} to ${clock(arrives)}, ${duration(arrives - leaves)}`),
    element('ol', legs.flatMap((leg) => [warning(leg), ride(leg)])));
}

// The risk is on the leg being boarded. Its alert says the same in words, for unchanged clients.
function warning({ transferRisk, alerts }) {
  const texts = alerts.map(({ alertHeaderText }) => element('div', alertHeaderText));
  if (!transferRisk) {
    return texts.length > 0 && element('li.transfer', texts);
  }
  const { level, probability, slackSeconds } = transferRisk;
  const [grade, words] = LEVELS[level];
  const slack = `${duration(slackSeconds)} ${slackSeconds < 0 ? 'short' : 'to spare'}`;
  return element(`li.transfer.${grade}`,
    verdict(grade, `${words}: ${percent(probability)} chance, ${slack}`), texts);
}

function ride({ mode, route, from, to, start, end }) {
  const time = ({ scheduledTime, estimated }) => epochSeconds(estimated?.time ?? scheduledTime);
  const state = end.estimated ? `arrives ${lateness(time(end) - epochSeconds(end.scheduledTime))}` : 'timetable only';
  return element('li',
    route ? element('span.route', route.shortName ?? route.longName) : mode.toLowerCase(),
    ` ${clock(time(start))} ${from.name} → ${clock(time(end))} ${to.name} `,
    route && element('span.quiet.whole', state));
}
