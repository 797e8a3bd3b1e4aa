// Numbers and times as words. Times are epoch seconds and are shown in the agency's zone.

let zone = 'UTC';

export function useZone(name) {
  zone = name;
}

export function clock(time, withSeconds = false) {
  return new Date(time * 1000).toLocaleTimeString('en-GB',
    { timeZone: zone, timeStyle: withSeconds ? 'medium' : 'short' });
}

export const epochSeconds = (iso) => Date.parse(iso) / 1000;

export function duration(seconds) {
  const whole = Math.round(Math.abs(seconds));
  if (whole < 180) {
    return `${whole} s`;
  }
  return whole < 5400 ? `${Math.round(whole / 60)} min` : `${Math.round(whole / 3600)} h`;
}

export function lateness(seconds) {
  return Math.abs(seconds) < 30 ? 'on time' : `${duration(seconds)} ${seconds > 0 ? 'late' : 'early'}`;
}

export const percent = (share) => `${Math.round(100 * share)}%`;

export const count = (number) => number.toLocaleString('en');

export const byName = new Intl.Collator('en', { numeric: true }).compare;
