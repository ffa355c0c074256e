import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Server, type Socket } from 'node:net';

export interface BrokenEndpoints {
  urls: string[];
  close(): void;
}

/** Loopback endpoints that refuse every connection (dead), or accept it and never answer (hanging). */
export async function startBrokenEndpoints(dead: number, hanging: number): Promise<BrokenEndpoints> {
  const servers: Server[] = [];
  const sockets: Socket[] = [];
  const hold = (socket: Socket): void => {
    // A client that gives up resets the connection, which is no fault here.
    sockets.push(socket.on('error', () => socket.destroy()).resume());
  };
  const urls: string[] = [];
  for (let index = 0; index < dead + hanging; index++) {
    const server = createServer(hold).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const { port } = server.address() as AddressInfo;
    urls.push(`http://127.0.0.1:${port}/sparql`);
    if (index < dead) {
      // A connection that outlives the listener keeps the system from handing the port to another program.
      hold(connect(port, '127.0.0.1'));
      await once(server, 'connection');
      server.close();
    } else {
      servers.push(server);
    }
  }
  const close = (): void => {
    for (const server of servers) server.close();
    for (const socket of sockets) socket.destroy();
  };
  return { urls, close };
}
