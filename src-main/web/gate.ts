import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

const secret = (): string => randomBytes(24).toString('hex');

function matches(given: string | null | undefined, wanted: string): boolean {
  const [a, b] = [Buffer.from(given ?? ''), Buffer.from(wanted)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/** Decides who gets in. Lab machines are shared, and any page in the user's browser can reach loopback. */
export class Gate {
  /** Opens the lab. */
  readonly token = secret();
  /** Opens only the pages' files, because browsers send a cookie to every port of a host. */
  private readonly pass = secret();

  /** Any port will do, since an SSH tunnel may change it. */
  isLocal({ headers: { host = '', origin } }: IncomingMessage): boolean {
    return (
      /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host) && (origin === undefined || origin === `http://${host}`)
    );
  }

  hasToken({ url = '' }: IncomingMessage): boolean {
    return matches(new URLSearchParams(url.split('?')[1]).get('token'), this.token);
  }

  hasPass(request: IncomingMessage): boolean {
    const prefix = `${this.cookieName(request)}=`;
    const cookie = request.headers.cookie?.split(/;\s*/).find((text) => text.startsWith(prefix));
    return matches(cookie?.slice(prefix.length), this.pass);
  }

  cookieFor(request: IncomingMessage): string {
    return `${this.cookieName(request)}=${this.pass}; HttpOnly; SameSite=Strict; Path=/`;
  }

  private cookieName({ socket }: IncomingMessage): string {
    return `faultline-${socket.localPort}`;
  }
}
