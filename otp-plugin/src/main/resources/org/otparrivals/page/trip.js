// One trip: its timetable, what happened, and the forecast with its band.

import { byId, chart, element, note, show, table } from './dom.js';
import { clock, lateness } from './format.js';

// A newly chosen trip's table opens at its next stop.
let scrolledRun;

const title = (trip) => `${clock(trip.start)} to ${trip.destination}`;

/** Takes null if none is chosen, and an empty object for one that has no forecast. */
export function showTrip(trip) {
  if (!trip?.run) {
    show(byId('trip'), note(trip
      ? 'This trip has no forecast any more: it has ended, or its vehicle has gone silent.'
      : 'Choose a vehicle on the map or in the list.'));
    return;
  }
  const state = trip.delaySeconds === undefined ? 'no vehicle seen' : lateness(trip.delaySeconds);
  show(byId('trip'),
    element('p', element('span.route', trip.route), ` ${title(trip)}, `, element('strong', state)),
    note(`Trip ${trip.tripId}${trip.vehicle ? `, vehicle ${trip.vehicle}` : ''}`),
    chart(trip.chart),
    table(`Stops of trip ${trip.tripId}`, ['Stop', 'Planned', 'Seen or forecast'],
      trip.stops.map((stop, i) => [`${i + 1}. ${stop.name}`, clock(stop.scheduled, true), outcome(stop)])));
  if (trip.run !== scrolledRun) {
    scrolledRun = trip.run;
    const frame = byId('trip').querySelector('.scroll');
    const next = frame.querySelector('td strong')?.closest('tr');
    frame.scrollTop = next ? (next.previousSibling ?? next).offsetTop - frame.querySelector('thead').offsetHeight : 0;
  }
}

function outcome({ skipped, observed, predicted, p05, p95 }) {
  if (predicted) {
    return [element('strong', clock(predicted, true)), ' ', element('span.quiet.whole', `${clock(p05)}–${clock(60 * Math.ceil(p95 / 60))}`)];
  }
  if (observed) {
    return element('span.whole', `${clock(observed, true)} seen`);
  }
  return element('span.quiet', skipped ? 'skipped' : 'not seen');
}
