export const USERNAME = 'reader';
export const PASSWORD = 'p@ss:wörd/1';

/** Prometheus's web settings for that account. The bcrypt cost is the lowest, to keep tests quick. */
export const BASIC_AUTH = {
  basic_auth_users: { [USERNAME]: '$2b$04$XVoYySI/5YmZt/yjM1NWOeLZuD8e6UCmS2rVrvZWQe4O/C01RU7Yq' },
};

export function withCredentials(url: string, password = PASSWORD) {
  return url.replace('//', `//${USERNAME}:${encodeURIComponent(password)}@`);
}
