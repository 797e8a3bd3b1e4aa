// A field for one end of a journey: a stop found by name, or a point on the map.

import { byId, element } from './dom.js';
import { byName } from './format.js';
import { fold, matcher } from './search.js';

const MOST_SUGGESTIONS = 8;

let stops = [];

export function useStops(feedId, network) {
  const namesakes = Map.groupBy(network, ({ name }) => name);
  stops = network
    .map(({ id, name, position }) => {
      const label = namesakes.get(name).length > 1 ? `${name} (${id})` : name;
      return { id: `${feedId}:${id}`, name, label, folded: fold(label), position };
    })
    .sort((one, other) => byName(one.label, other.label));
}

/** The exact name comes first, then those that begin as typed. */
function findStops(typed) {
  const wanted = fold(typed);
  const matches = matcher(typed);
  const rank = ({ folded }) => (folded === wanted ? 0 : folded.startsWith(wanted) ? 1 : 2);
  return wanted
    ? stops.filter(({ folded }) => matches(folded)).sort((one, other) => rank(one) - rank(other)).slice(0, MOST_SUGGESTIONS)
    : [];
}

function nearestStop([latitude, longitude]) {
  const squeeze = Math.cos(latitude * Math.PI / 180);
  const distance = ({ position }) => Math.hypot(position[0] - latitude, (position[1] - longitude) * squeeze);
  return stops.reduce((best, stop) => (distance(stop) < distance(best) ? stop : best));
}

/** A place is a `stop`, and also a `point` if it was picked on the map near that stop. */
export class PlaceField {
  #input;
  #list;
  #onChange;
  #place = null;
  #suggestions = [];
  #active = -1;

  constructor(id, onChange) {
    this.#input = byId(id);
    this.#list = byId(`${id}-stops`);
    this.#onChange = onChange;
    this.#input.addEventListener('input', () => {
      this.#place = null;
      onChange(null);
      this.#suggest(findStops(this.#input.value));
    });
    this.#input.addEventListener('keydown', (event) => this.#press(event));
    this.#input.addEventListener('blur', () => this.#suggest([]));
  }

  get isFilled() {
    return this.#input.value !== '';
  }

  pick(point) {
    const stop = nearestStop(point);
    this.#set({ stop, point }, `Near ${stop.name}`);
  }

  clear() {
    this.#set(null, '');
  }

  /** The chosen place, or else the stop that fits the text best, whose name then replaces the text. */
  resolve() {
    if (!this.#place) {
      const [stop] = findStops(this.#input.value);
      if (!stop) {
        throw new Error(`no stop is named “${this.#input.value}”`);
      }
      this.#choose(stop);
    }
    return this.#place;
  }

  #choose(stop) {
    this.#set({ stop }, stop.label);
  }

  #set(place, text) {
    this.#place = place;
    this.#input.value = text;
    this.#suggest([]);
    this.#onChange(place?.point ?? place?.stop.position);
  }

  #press(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const { length } = this.#suggestions;
    if (step && length) {
      event.preventDefault();
      this.#suggest(this.#suggestions, Math.min(length - 1, Math.max(0, this.#active + step)));
    } else if (event.key === 'Enter' && this.#active >= 0) {
      event.preventDefault();
      this.#choose(this.#suggestions[this.#active]);
    } else if (event.key === 'Escape') {
      this.#suggest([]);
    }
  }

  #suggest(suggestions, active = -1) {
    this.#suggestions = suggestions;
    this.#active = active;
    this.#list.replaceChildren(...suggestions.map((stop, i) => Object.assign(element('li', stop.label), {
      id: `${this.#list.id}-${i}`,
      role: 'option',
      ariaSelected: String(i === active),
      // A click would come only after the field has lost the focus and closed the list.
      onmousedown: (event) => {
        event.preventDefault();
        this.#choose(stop);
      },
    })));
    this.#list.hidden = !suggestions.length;
    this.#input.ariaExpanded = String(suggestions.length > 0);
    this.#input.setAttribute('aria-activedescendant', active < 0 ? '' : `${this.#list.id}-${active}`);
  }
}
