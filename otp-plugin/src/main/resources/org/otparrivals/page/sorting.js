// A table that the user sorts by its headings, and that keeps that order as its rows change.

import { action, element, table } from './dom.js';
import { byName } from './format.js';

export class SortedTable {
  #label;
  #columns;
  #redraw;
  #column;
  #descending;

  /**
   * A column has a `title`, and gives a row's `cell` and the `value` to sort by. It sorts largest
   * first if `descending`. The table starts sorted by the column marked `first`.
   */
  constructor(label, columns, redraw) {
    this.#label = label;
    this.#columns = columns;
    this.#redraw = redraw;
    this.#sortBy(columns.find(({ first }) => first));
  }

  draw(rows, mostRows = Infinity) {
    const { value } = this.#column;
    const sign = this.#descending ? -1 : 1;
    const shown = rows.toSorted((one, other) => sign * compare(value(one), value(other))).slice(0, mostRows);
    const frame = table(this.#label, this.#columns.map((column) => this.#heading(column)),
      shown.map((row) => this.#columns.map(({ cell }) => cell(row))));
    frame.querySelectorAll('th')[this.#columns.indexOf(this.#column)].ariaSort = sign < 0 ? 'descending' : 'ascending';
    return frame;
  }

  #heading(column) {
    const arrow = column === this.#column && Object.assign(element('span', this.#descending ? ' ▼' : ' ▲'), { ariaHidden: 'true' });
    return action(`sort ${column.title}`, () => {
      this.#sortBy(column);
      this.#redraw();
    }, column.title, arrow);
  }

  #sortBy(column) {
    this.#descending = column === this.#column ? !this.#descending : Boolean(column.descending);
    this.#column = column;
  }
}

const compare = (one, other) => (typeof one === 'number' ? one - other : byName(one, other));
