// The list of vehicles, and the grades of lateness that it shares with the map.

import { action, byId, element, note, show } from './dom.js';
import { clock, count, counted, lateness } from './format.js';
import { fold, matcher } from './search.js';
import { SortedTable } from './sorting.js';

const MOST_ROWS = 200;

export const LATENESS = [
  { from: 300, label: '5 min late or more', style: 'very-late' },
  { from: 120, label: '2 to 5 min late', style: 'late' },
  { from: -60, label: 'about on time', style: 'on-time' },
  { from: -Infinity, label: 'over 1 min early', style: 'early' },
];

export const latenessStyle = (seconds) => LATENESS.find(({ from }) => seconds >= from).style;

export class VehicleList {
  #vehicles = [];
  #chosenRun;
  #table;

  constructor(onChoose) {
    const choice = ({ run, destination }) => Object.assign(action(run, () => onChoose(run), destination),
      { ariaCurrent: run === this.#chosenRun ? 'true' : null });
    this.#table = new SortedTable('Vehicles', [
      { title: 'Route', value: ({ route }) => route, cell: ({ route }) => element('span.route', route) },
      { title: 'To', value: ({ destination }) => destination, cell: choice },
      { title: 'Start', value: ({ start }) => start, cell: ({ start }) => clock(start) },
      { title: 'Vehicle', value: ({ vehicle }) => vehicle, cell: ({ vehicle }) => vehicle },
      {
        title: 'Delay',
        value: ({ delaySeconds }) => delaySeconds,
        cell: ({ delaySeconds }) => element(`span.delay.${latenessStyle(delaySeconds)}`, lateness(delaySeconds)),
        descending: true,
        first: true,
      },
    ], () => this.#draw());
    byId('vehicle-search').addEventListener('input', () => this.#draw());
  }

  show(vehicles, chosenRun) {
    this.#vehicles = vehicles;
    this.#chosenRun = chosenRun;
    this.#draw();
  }

  #draw() {
    const typed = byId('vehicle-search').value;
    const matches = matcher(typed);
    const found = typed
      ? this.#vehicles.filter(({ route, destination, vehicle }) => matches(fold(`${route} ${destination} ${vehicle}`)))
      : this.#vehicles;
    const none = typed ? 'No vehicle fits that search.' : 'No vehicle is tracked at present.';
    show(byId('vehicle-list'),
      found.length ? this.#table.draw(found, MOST_ROWS) : note(none),
      found.length > MOST_ROWS
        && note(`The first ${count(MOST_ROWS)} of ${counted(found.length, 'vehicle')}. Search or sort for the others.`));
  }
}
