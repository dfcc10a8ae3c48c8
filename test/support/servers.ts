import { once } from "node:events";
import { createServer } from "node:http";
import { connect, createServer as createTcpServer } from "node:net";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { onTestFinished } from "vitest";

async function started(server) {
  const sockets = [];
  server.on("connection", (socket) => sockets.push(socket.on("error", () => {})));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return `127.0.0.1:${server.address().port}`;
}

/** An HTTP server that keeps what it was sent. `routes` has [status, headers, body], or a handler, for each path. */
export async function webServer(routes = {}) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    requests.push({ method, url, headers, body: String(await buffer(request)) });
    const route = routes[url.split("?")[0]] ?? [200, {}, "ok"];
    if (typeof route === "function") route(request, response);
    else response.writeHead(route[0], route[1]).end(route[2]);
  });
  return { url: `http://${await started(server)}`, requests };
}

/** Both proxies lead only to `port` on loopback, whatever name is asked for, and keep the names. */
function tunnel(near, port) {
  const far = connect(port, "127.0.0.1").on("error", () => near.destroy());
  near
    .on("close", () => far.destroy())
    .pipe(far)
    .pipe(near);
}

export async function httpProxy(port) {
  const asked = [];
  const server = createServer().on("connect", (request, socket) => {
    if (request.headers["proxy-authorization"] !== `Basic ${btoa("me:proxy-password")}`)
      return socket.end("HTTP/1.1 407 No\r\n\r\n");
    asked.push(request.url.split(":")[0]);
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    tunnel(socket, port);
  });
  return { url: `http://me:proxy-password@${await started(server)}`, asked };
}

export async function socksProxy(port) {
  const asked = [];
  const server = createTcpServer(async (socket) => {
    await once(socket, "data");
    socket.write(Buffer.from([5, 0]));
    const [request] = await once(socket, "data");
    asked.push(request.subarray(5, -2).toString());
    socket.write(Buffer.from([5, 0, 0, 1, 0, 0, 0, 0, 0, 0]));
    tunnel(socket, port);
  });
  return { url: `socks5h://${await started(server)}`, asked };
}

export async function silentServer() {
  const server = createTcpServer();
  let connections = 0;
  server.on("connection", () => connections++);
  return { url: `http://${await started(server)}`, connections: () => connections };
}

/** Answers each request with these very bytes, or with each piece of a list in turn, and keeps what it was sent. */
export async function rawServer(answer) {
  const requests = [];
  const server = createTcpServer((socket) =>
    socket.once("data", async (bytes) => {
      requests.push(bytes.toString());
      for (const piece of [answer].flat()) await sleep(1, socket.setNoDelay().write(piece));
      socket.end();
    }),
  );
  return { url: `http://${await started(server)}`, requests };
}
