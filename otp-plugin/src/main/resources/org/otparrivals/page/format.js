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

/** Such as "45 s", "2 min 45 s", "12 min" or "1 h 5 min", as the server's `Durations` writes them. */
export function duration(seconds) {
  const whole = Math.round(Math.abs(seconds));
  if (whole < 60) {
    return `${whole} s`;
  }
  if (whole < 600) {
    return inUnits(whole, 'min', 's');
  }
  const minutes = Math.round(whole / 60);
  return minutes < 60 ? `${minutes} min` : inUnits(minutes, 'h', 'min');
}

const inUnits = (amount, large, small) => `${Math.floor(amount / 60)} ${large}${amount % 60 ? ` ${amount % 60} ${small}` : ''}`;

export function lateness(seconds) {
  return Math.abs(seconds) < 30 ? 'on time' : `${duration(seconds)} ${seconds > 0 ? 'late' : 'early'}`;
}

export const percent = (share) => `${Math.round(100 * share)}%`;

/** A transfer's probability. Rounded down, so that 89.7% does not read as having reached 90%. */
export const chance = (probability) => `${Math.floor(100 * probability + 1e-9)}%`;

export const count = (number) => number.toLocaleString('en');

export const counted = (number, noun) => `${count(number)} ${noun}${number === 1 ? '' : 's'}`;

export const byName = new Intl.Collator('en', { numeric: true }).compare;
