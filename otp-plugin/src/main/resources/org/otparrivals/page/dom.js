// Builds the page's elements. Strings always become text, so no name from a feed is read as HTML.

export const byId = (id) => document.getElementById(id);

/** `element('p.quiet.wide', 'text', child)`; null and false children are left out. */
export function element(selector, ...children) {
  const [tag, ...classes] = selector.split('.');
  const node = document.createElement(tag);
  node.classList.add(...classes);
  node.append(...present(children));
  return node;
}

export const note = (text) => element('p.quiet', text);

export const problem = (text) => element('p.problem', text);

export const titled = (title, ...children) => element('div', element('h3', title), ...children);

const SIGNS = { good: '✓', warn: '▲', bad: '✕' };

/** Words with a sign beside their colour. The level is good, warn or bad. */
export const verdict = (level, text) => element(`span.${level}`, `${SIGNS[level]}\u00a0${text}`);

export function table(label, headings, rows) {
  const row = (tag, cells) => element('tr', cells.map((cell) => element(tag, cell)));
  const frame = element('div.scroll', element('table',
    element('thead', row('th', headings)),
    element('tbody', rows.map((cells) => row('td', cells)))));
  return Object.assign(frame, { tabIndex: 0, role: 'group', ariaLabel: label });
}

/** A button that looks like text. Its key lets it keep the focus when the page is redrawn. */
export function action(key, onClick, ...children) {
  const button = Object.assign(element('button.plain', ...children), { type: 'button', onclick: onClick });
  button.dataset.key = key;
  return button;
}

export const bar = (value) => Object.assign(element('meter'), { value, ariaHidden: 'true' });

/** Takes SVG that our own server drew and escaped. */
export function chart(svg) {
  return element('div.chart', new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement);
}

/** Replaces a container's content, keeping each table's scroll position and the focus. */
export function show(container, ...children) {
  const listFrames = () => [...container.querySelectorAll('.scroll')];
  const before = new Map(listFrames().map((frame) => [frame.ariaLabel,
    { left: frame.scrollLeft, top: frame.scrollTop, focused: frame === document.activeElement }]));
  const focusedKey = container.contains(document.activeElement) && document.activeElement.dataset.key;
  container.replaceChildren(...present(children));
  if (focusedKey) {
    container.querySelector(`[data-key="${CSS.escape(focusedKey)}"]`)?.focus({ preventScroll: true });
  }
  for (const frame of listFrames()) {
    const old = before.get(frame.ariaLabel);
    frame.scrollTo(old ?? {});
    if (old?.focused) {
      frame.focus({ preventScroll: true });
    }
  }
}

/** Sets a list's `[value, label]` choices. Does nothing while the user is in it. */
export function offer(select, choices, chosen) {
  if (select !== document.activeElement) {
    select.replaceChildren();
    choices.forEach(([value, label]) => select.add(new Option(label, value)));
    select.value = chosen;
  }
}

const present = (children) => children.flat().filter((child) => child != null && child !== false);
