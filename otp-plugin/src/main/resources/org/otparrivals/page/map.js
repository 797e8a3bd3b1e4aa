// The map: links by the time that is being lost on them, and the vehicles.

import { byId, element, show } from './dom.js';
import { count, duration, lateness } from './format.js';

const MOST_MARKERS = 300;

// More labels than this would hide the links, so the vehicles become dots.
const MOST_LABELS = 35;

// Each direction is drawn this far to its right.
const OFFSET_PIXELS = 3.5;

// Worse is wider as well as redder.
const GRADES = [
  { from: 60, label: '60 s or more', color: '#8f1010', weight: 9 },
  { from: 30, label: '30 to 60 s', color: '#d9590b', weight: 6.5 },
  { from: 15, label: '15 to 30 s', color: '#e3a400', weight: 4.5 },
  { from: -Infinity, label: 'under 15 s', color: '#2f7fc9', weight: 2.5 },
];
const UNKNOWN = { label: 'no recent vehicle', color: '#8792a2', weight: 1.5, dashArray: '3 4' };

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

  constructor({ mapTiles, mapAttribution }, onChoose) {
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
    show(byId('legend'), [...GRADES.toReversed(), UNKNOWN].map(legendEntry));
  }

  showNetwork({ links, complete }) {
    this.#complete = complete;
    this.#linkLayer.clearLayers();
    this.#links = links.map((link) => ({
      ...link,
      line: L.polyline(link.points, { ...UNKNOWN, lineCap: 'butt' })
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
      this.#map.fitBounds(this.#links.flatMap((link) => link.points), { padding: [24, 24], maxZoom: 17, animate: false });
      this.#placeLinks();
    }
    for (const { id, line } of this.#links) {
      const { color, weight, dashArray } = GRADES.find(({ from }) => traffic.lostSeconds[id] >= from) ?? UNKNOWN;
      line.setStyle({ color, weight, dashArray });
    }
    this.#placeVehicles();
  }

  #describe({ id, from, to }) {
    const lost = this.#traffic.lostSeconds[id];
    const state = lost === undefined ? UNKNOWN.label : `${duration(lost)} ${lost < 0 ? 'gained' : 'lost'}`;
    return element('span', `${from} → ${to}`, element('br'), state);
  }

  #placeLinks() {
    for (const { points, line } of this.#links) {
      const pixels = points.map((point) => this.#map.project(point));
      line.setLatLngs(pixels.map((pixel, i) => {
        const way = (pixels[i + 1] ?? pixel).subtract(pixels[i - 1] ?? pixel);
        const scale = OFFSET_PIXELS / (Math.hypot(way.x, way.y) || 1);
        return this.#map.unproject(pixel.add([-way.y * scale, way.x * scale]));
      }));
    }
  }

  #placeVehicles() {
    const view = this.#map.getBounds();
    const inView = this.#traffic.vehicles.filter(({ position }) => view.contains(position));
    const old = this.#markers;
    this.#markers = new Map();
    for (const vehicle of inView.slice(0, MOST_MARKERS)) {
      const marker = old.get(vehicle.run) ?? this.#addMarker(vehicle);
      old.delete(vehicle.run);
      const chosen = vehicle.run === this.#chosenRun;
      const icon = marker.setLatLng(vehicle.position).setZIndexOffset(chosen ? 1000 : 0).getElement();
      icon.classList.toggle('dot', !chosen && inView.length > MOST_LABELS);
      icon.title = `${vehicle.route} to ${vehicle.destination}, ${lateness(vehicle.delaySeconds)}`;
      icon.classList.toggle('chosen', chosen);
      this.#markers.set(vehicle.run, marker);
    }
    old.forEach((marker) => marker.remove());
    byId('map-note').textContent = this.#caveat(inView.length);
  }

  // The keyboard reaches vehicles through the list of trips, not through hundreds of tab stops.
  #addMarker({ run, route, position }) {
    const icon = L.divIcon({ className: 'vehicle', html: element('span', route), iconSize: [0, 0] });
    return L.marker(position, { icon, keyboard: false }).on('click', () => this.#onChoose(run)).addTo(this.#map);
  }

  #caveat(inView) {
    const { vehicles, vehicleCount } = this.#traffic;
    if (!this.#complete || vehicles.length < vehicleCount) {
      return 'The network is too large to draw whole. Choose a route.';
    }
    if (inView > MOST_MARKERS) {
      return `Showing ${MOST_MARKERS} of the ${count(inView)} vehicles in view. Zoom in or choose a route.`;
    }
    return vehicleCount ? '' : 'No vehicle has a forecast at present.';
  }
}

function legendEntry({ label, color, weight, dashArray }) {
  const sample = element('i');
  sample.style.borderTop = `${weight}px ${dashArray ? 'dashed' : 'solid'} ${color}`;
  return element('li', sample, label);
}
