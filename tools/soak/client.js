import { request } from 'undici';

export async function post(gateway, body, { user = 'anyone', signal } = {}) {
  const response = await request(gateway.url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', 'x-user': user },
    body: JSON.stringify(body),
    signal,
  });
  return response.body.json();
}
