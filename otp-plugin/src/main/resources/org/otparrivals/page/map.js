// The map: links by the time that is being lost on them, and the vehicles.

import { action, byId, element, show } from './dom.js';
import { count, duration, lateness } from './format.js';
import { LATENESS, latenessStyle } from './vehicles.js';

const MOST_MARKERS = 500;

// More labels than this would hide the links, so the vehicles become bare arrows.
const MOST_LABELS = 35;

const FEWEST_LINKS_TO_FIT = 200;

// Each direction is drawn this far to its right, and half as far when a whole region is in view.
const OFFSET_PIXELS = 3.5;
const REGION_ZOOM = 12.5;

// Worse is wider as well as redder.
const GRADES = [
  { from: 60, label: '1 min or more', color: '#8f1010', weight: 7 },
  { from: 30, label: '30 s to 1 min', color: '#d9590b', weight: 5.5 },
  { from: 15, label: '15 s to 30 s', color: '#e3a400', weight: 4 },
  { from: -Infinity, label: 'under 15 s', color: '#2f7fc9', weight: 2.5 },
];
const UNOBSERVED = { label: 'no vehicle seen in 45 min', color: '#9aa4b2', weight: 1, dashArray: '3 4' };

export class TrafficMap {
  #map = L.map('map', { preferCanvas: true, scrollWheelZoom: false, zoomSnap: 0.25 }).setView([0, 0], 2);
  #linkLayer = L.layerGroup().addTo(this.#map);
  #links = [];
  #complete = true;
  #fitted = false;
  #markers = new Map();
  #traffic = { vehicles: [], vehicleCount: 0, lostSeconds: {} };
  #chosenRun = '';
  #onChoose;
  #pins = new Map();

  /** `onChoose` hears of a vehicle's run, and `onPick` of an end of a journey and its position. */
  constructor({ mapTiles, mapAttribution }, onChoose, onPick) {
    this.#onChoose = onChoose;
    this.#map.attributionControl.setPrefix('Leaflet');
    if (mapTiles) {
      // Leaflet takes the credit as HTML, so hand it the text in escaped form.
      L.tileLayer(mapTiles, { attribution: element('span', mapAttribution).innerHTML, opacity: 0.6 })
        .addTo(this.#map);
    }
    L.control.scale({ imperial: false }).addTo(this.#map);
    this.#map.on('zoomend', () => this.#placeLinks());
    this.#map.on('moveend', () => this.#placeVehicles());
    this.#map.on('click', ({ latlng }) => this.#offerEnds(latlng.wrap(), onPick));
    show(byId('vehicle-legend'), element('li.quiet', 'Vehicles'),
      LATENESS.toReversed().map(({ label, style }) => element(`li.${style}`, element('b.arrow'), label)));
    show(byId('link-legend'), element('li.quiet', 'Time lost between stops'),
      [...GRADES.toReversed(), UNOBSERVED].map(legendEntry));
  }

  showNetwork({ links, complete }) {
    this.#complete = complete;
    this.#linkLayer.clearLayers();
    this.#links = links.map((link) => ({
      ...link,
      grade: UNOBSERVED,
      line: L.polyline(link.points, { ...UNOBSERVED, lineCap: 'butt' })
        .bindTooltip(() => this.#describe(link), { sticky: true })
        .addTo(this.#linkLayer),
    }));
    this.#fitted = false;
  }

  showTraffic(traffic, chosenRun) {
    this.#traffic = traffic;
    this.#chosenRun = chosenRun;
    this.#map.invalidateSize();
    // Only now is the page around the map laid out, and so the map's size known.
    if (!this.#fitted && this.#links.length) {
      this.#fitted = true;
      this.#map.fitBounds(this.#listPointsOfInterest(), { padding: [24, 24], maxZoom: 17, animate: false });
      this.#placeLinks();
    }
    for (const link of this.#links) {
      const grade = GRADES.find(({ from }) => traffic.lostSeconds[link.id] >= from) ?? UNOBSERVED;
      if (grade !== link.grade) {
        link.grade = grade;
        link.line.setStyle({ color: grade.color, weight: grade.weight, dashArray: grade.dashArray }).bringToFront();
      }
    }
    this.#placeVehicles();
  }

  /** Marks one end of a journey with a letter. Without a position the mark goes. */
  pin(letter, position) {
    this.#pins.get(letter)?.remove();
    if (position) {
      const icon = L.divIcon({ className: 'pin', html: element('span', letter), iconSize: [24, 24] });
      this.#pins.set(letter, L.marker(position, { icon, interactive: false, keyboard: false, zIndexOffset: 4000 }).addTo(this.#map));
    }
  }

  /** Brings a vehicle that was chosen elsewhere into view. */
  reveal(run) {
    const vehicle = this.#traffic.vehicles.find((each) => each.run === run);
    if (vehicle) {
      this.#map.panInside(vehicle.position, { padding: [40, 40] });
    }
  }

  // Where few routes of a large network report, the map opens on those.
  #listPointsOfInterest() {
    const { lostSeconds, vehicles } = this.#traffic;
    const observed = this.#links.filter(({ id }) => id in lostSeconds);
    const links = observed.length >= FEWEST_LINKS_TO_FIT ? observed : this.#links;
    return [...links.flatMap(({ points }) => points), ...vehicles.map(({ position }) => position)];
  }

  #offerEnds({ lat, lng }, onPick) {
    const choice = (end, words) => action(end, () => {
      this.#map.closePopup();
      onPick(end, [lat, lng]);
    }, words);
    this.#map.openPopup(element('div.ends', choice('origin', 'Plan from here'), choice('destination', 'Plan to here')), [lat, lng]);
  }

  #describe({ id, from, to }) {
    const lost = this.#traffic.lostSeconds[id];
    const state = lost === undefined ? UNOBSERVED.label : `${duration(lost)} ${lost < 0 ? 'gained' : 'lost'}`;
    return element('span', `${from} → ${to}`, element('br'), state);
  }

  #placeLinks() {
    const offset = OFFSET_PIXELS / (this.#map.getZoom() < REGION_ZOOM ? 2 : 1);
    for (const { points, line } of this.#links) {
      const pixels = points.map((point) => this.#map.project(point));
      line.setLatLngs(pixels.map((pixel, i) => {
        const way = (pixels[i + 1] ?? pixel).subtract(pixels[i - 1] ?? pixel);
        const scale = offset / (Math.hypot(way.x, way.y) || 1);
        return this.#map.unproject(pixel.add([-way.y * scale, way.x * scale]));
      }));
    }
  }

  #placeVehicles() {
    const view = this.#map.getBounds();
    const inView = this.#traffic.vehicles.filter(({ position }) => view.contains(position));
    const old = this.#markers;
    this.#markers = new Map();
    // The server lists the latest first.
    for (const vehicle of inView.filter(({ run }, rank) => rank < MOST_MARKERS || run === this.#chosenRun)) {
      const marker = old.get(vehicle.run) ?? this.#addMarker(vehicle);
      old.delete(vehicle.run);
      this.#updateMarker(marker, vehicle, inView.length <= MOST_LABELS);
      this.#markers.set(vehicle.run, marker);
    }
    old.forEach((marker) => marker.remove());
    byId('map-note').textContent = this.#caveat(inView.length);
  }

  // The keyboard reaches vehicles through their list, not through hundreds of tab stops.
  #addMarker({ run, position }) {
    const icon = L.divIcon({ className: 'vehicle', html: element('div', element('b.arrow'), element('span')), iconSize: [0, 0] });
    return L.marker(position, { icon, keyboard: false }).on('click', () => this.#onChoose(run)).addTo(this.#map);
  }

  #updateMarker(marker, { run, route, destination, position, bearing, delaySeconds }, labelled) {
    const chosen = run === this.#chosenRun;
    const style = latenessStyle(delaySeconds);
    marker.setLatLng(position).setZIndexOffset(chosen ? 3000 : style === 'on-time' ? 0 : 1000);
    const body = marker.getElement().firstChild;
    const [arrow, label] = body.children;
    body.className = `${style}${chosen ? ' chosen' : ''}${labelled || chosen ? '' : ' bare'}`;
    body.title = `${route} to ${destination}, ${lateness(delaySeconds)}`;
    arrow.style.rotate = `${bearing}deg`;
    const minutes = `${delaySeconds < 0 ? '−' : '+'}${Math.trunc(Math.abs(delaySeconds) / 60)} min`;
    label.replaceChildren(route, style === 'on-time' ? '' : element('small', ` ${minutes}`));
  }

  #caveat(inView) {
    const { vehicles, vehicleCount } = this.#traffic;
    return [
      !vehicleCount && 'No vehicle is tracked at present.',
      inView > MOST_MARKERS && `Showing the ${MOST_MARKERS} latest of the ${count(inView)} vehicles in view; zoom in for the others.`,
      (!this.#complete || vehicles.length < vehicleCount) && 'The network is too large to draw whole; choose a route.',
    ].filter(Boolean).join(' ');
  }
}

function legendEntry({ label, color, weight, dashArray }) {
  const sample = element('i');
  sample.style.borderTop = `${weight}px ${dashArray ? 'dashed' : 'solid'} ${color}`;
  return element('li', sample, label);
}
