// The trips that should be running, against those that we see.

import { action, bar, byId, element, note, show, table, titled, verdict } from './dom.js';
import { byName, clock, count, counted, epochSeconds } from './format.js';
import { SortedTable } from './sorting.js';

const MOST_TRIPS = 100;

export class CoverageTables {
  #coverage;
  #routeId = '';
  #routes;

  constructor(onChooseRoute) {
    const number = (title, value, first) => ({ title, value, cell: (route) => count(value(route)), descending: true, first });
    this.#routes = new SortedTable('Coverage by route', [
      {
        title: 'Route',
        value: ({ name }) => name,
        cell: ({ routeId, name }) => action(`route ${routeId}`,
          () => onChooseRoute(routeId === this.#routeId ? '' : routeId), element('span.route', name)),
      },
      { title: 'Tracked', value: ({ due, tracked }) => (due ? tracked / due : 1), cell: trackedCell },
      number('Missing', missing, true),
      number('Cancelled', ({ cancelled }) => cancelled),
    ], () => this.#draw());
  }

  /** A route id limits the lists of trips to that route. */
  show(coverage, routeId) {
    this.#coverage = coverage;
    this.#routeId = routeId;
    this.#draw();
  }

  #draw() {
    const coverage = this.#coverage;
    if (!coverage?.routes.length) {
      show(byId('coverage-tables'), note(coverage ? 'The timetable has no trip under way at present.' : 'Not counted yet.'));
      return;
    }
    const routes = coverage.routes.filter(({ routeId }) => !this.#routeId || routeId === this.#routeId);
    const total = (figure) => routes.reduce((sum, route) => sum + figure(route), 0);
    const scope = this.#routeId ? ' on the chosen route' : '';
    show(byId('coverage-tables'),
      titled('By route', this.#routes.draw(coverage.routes.toSorted((one, other) => byName(one.name, other.name))),
        note('A trip is due while it should be under way, and tracked if its vehicle reports.')),
      titled(`Missing trips${scope}`, this.#trips('Missing trips', coverage.missingTrips, total(missing))),
      titled(`Cancelled trips${scope}`,
        this.#trips('Cancelled trips', coverage.cancelledTrips, total(({ cancelled }) => cancelled))));
  }

  #trips(label, trips, total) {
    const shown = trips.filter(({ routeId }) => !this.#routeId || routeId === this.#routeId).slice(0, MOST_TRIPS);
    if (!total) {
      return note('None.');
    }
    return [shown.length > 0 && table(label, ['Route', 'Trip', 'Last seen'], shown.map(tripRow)),
      shown.length < total && note(`${count(shown.length)} of ${counted(total, 'trip')} listed.`)];
  }
}

const missing = ({ due, tracked }) => due - tracked;

function trackedCell({ due, tracked }) {
  const words = `${count(tracked)} of ${count(due)}`;
  return element('span.whole', bar(due ? tracked / due : 0), due && !tracked ? verdict('bad', words) : words);
}

const tripRow = ({ routeName, tripId, destination, start, lastTracked }) => [
  element('span.route', routeName),
  [`${clock(epochSeconds(start))} to ${destination}`, element('div.quiet.small', tripId)],
  lastTracked ? clock(epochSeconds(lastTracked)) : 'not seen',
];
