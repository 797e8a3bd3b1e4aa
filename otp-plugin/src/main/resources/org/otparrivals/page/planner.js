// A small client of OTP's GTFS GraphQL API that shows predicted times and transfer warnings.

import { graphql } from './api.js';
import { byId, element, note, problem, show, verdict } from './dom.js';
import { chance, clock, duration, epochSeconds, lateness } from './format.js';
import { PlaceField } from './places.js';

const QUERY = `query ($from: PlanLocationInput!, $to: PlanLocationInput!, $time: OffsetDateTime!) {
  planConnection(
    origin: { location: $from }
    destination: { location: $to }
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

export class Planner {
  #now;
  #ends;
  #latestRequest = 0;

  /** `now` gives the server's time, which in a replay is not the browser's. `pin` marks the map. */
  constructor(now, pin) {
    this.#now = now;
    this.#ends = {
      origin: new PlaceField('origin', (position) => pin('A', position)),
      destination: new PlaceField('destination', (position) => pin('B', position)),
    };
    byId('query').textContent = QUERY;
    byId('journey').addEventListener('submit', (event) => {
      event.preventDefault();
      this.#plan();
    });
  }

  /** Sets the origin or the destination to a point, and plans once there are both. */
  pick(end, position) {
    this.#ends[end].pick(position);
    if (Object.values(this.#ends).every(({ isFilled }) => isFilled)) {
      this.#plan().then(() => byId('planner').scrollIntoView({ block: 'nearest' }));
    }
  }

  clear() {
    Object.values(this.#ends).forEach((field) => field.clear());
    show(byId('itineraries'));
  }

  async #plan() {
    const request = ++this.#latestRequest;
    show(byId('itineraries'), note('Planning…'));
    const answer = await this.#search().catch((error) => problem(`Could not plan: ${error.message}.`));
    if (request === this.#latestRequest) {
      show(byId('itineraries'), answer);
    }
  }

  async #search() {
    const places = [this.#ends.origin.resolve(), this.#ends.destination.resolve()];
    const ask = async (locate) => {
      const [from, to] = places.map(locate);
      return (await graphql(QUERY, { from, to, time: new Date(this.#now() * 1000).toISOString() })).planConnection;
    };
    let plan = await ask((place) => (place.point ? atPoint(place) : atStop(place)));
    // A graph without streets cannot plan from a point.
    const byStops = !plan.edges.length && places.some(({ point }) => point);
    if (byStops) {
      plan = await ask(atStop);
    }
    return plan.edges.length
      ? [byStops && note('OTP found no way from point to point, so the nearest stops are used.'),
        ...plan.edges.map(({ node }) => itinerary(node))]
      : note(`No journey found. ${plan.routingErrors.map(({ description }) => description).join(' ')}`);
  }
}

const atStop = ({ stop }) => ({ stopLocation: { stopLocationId: stop.id } });

const atPoint = ({ point: [latitude, longitude] }) => ({ coordinate: { latitude, longitude } });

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
    verdict(grade, `${words}: ${chance(probability)} chance, ${slack}`), texts);
}

function ride({ mode, route, from, to, start, end }) {
  const time = ({ scheduledTime, estimated }) => epochSeconds(estimated?.time ?? scheduledTime);
  const state = end.estimated ? `arrives ${lateness(time(end) - epochSeconds(end.scheduledTime))}` : 'timetable only';
  return element('li',
    route ? element('span.route', route.shortName ?? route.longName) : mode.toLowerCase(),
    ` ${clock(time(start))} ${from.name} → ${clock(time(end))} ${to.name} `,
    route && element('span.quiet.whole', state));
}
