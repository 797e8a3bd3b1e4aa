// Requests to the server that the page came from. Paths are relative, so a proxy may add a prefix.

const TOKEN_KEY = 'otp-arrivals-token';
const TIMEOUT_MILLIS = 20_000;

export class HttpError extends Error {
  constructor(status) {
    super(`the server answered ${status}`);
    this.status = status;
  }
}

export const useToken = (token) => sessionStorage.setItem(TOKEN_KEY, token);

export const hasToken = () => sessionStorage.getItem(TOKEN_KEY) !== null;

export function get(path, parameters = {}) {
  const headers = hasToken() ? { Authorization: `Bearer ${sessionStorage.getItem(TOKEN_KEY)}` } : {};
  return request(`${path}?${new URLSearchParams(parameters)}`, { headers });
}

export const getOfFeed = (feedId, path, parameters) => get(`${encodeURIComponent(feedId)}/${path}`, parameters);

export async function graphql(query, variables) {
  const answer = await request('../gtfs/v1', {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify({ query, variables }),
  });
  if (answer.errors?.length) {
    throw new Error(answer.errors[0].message);
  }
  return answer.data;
}

async function request(url, options) {
  const response = await fetch(url, { ...options, cache: 'no-store', signal: AbortSignal.timeout(TIMEOUT_MILLIS) })
    .catch(() => {
      throw new Error('the server does not answer');
    });
  if (!response.ok) {
    throw new HttpError(response.status);
  }
  return response.json();
}
