import { IncomingMessage } from 'node:http';

/**
 * Once a server listens for upgrades, Node hands it every request with an Upgrade header, without its body.
 * Java's HTTP client and `curl --http2` send one on ordinary requests, so only realtime's may count.
 */
export class RequestMessage extends IncomingMessage {
  declare private asksForUpgrade: boolean;

  get upgrade(): boolean {
    return this.asksForUpgrade && this.url?.startsWith('/realtime/') === true;
  }

  set upgrade(asks: boolean) {
    this.asksForUpgrade = asks;
  }
}
