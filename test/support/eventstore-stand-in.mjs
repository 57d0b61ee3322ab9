import { createRequire } from 'node:module';

// Stands in for EventStoreDB behind the real client: appends, reads and subscriptions of single streams.
const require = createRequire(import.meta.url);
const grpc = require('@grpc/grpc-js');
const { StreamsService } = require('@eventstore/db-client/generated/streams_grpc_pb');
const { AppendResp, ReadResp } = require('@eventstore/db-client/generated/streams_pb');
const { Empty } = require('@eventstore/db-client/generated/shared_pb');

const MOST_APPENDED = 1024 * 1024;

const nameIn = (options) => Buffer.from(options.getStreamIdentifier().getStreamName_asU8()).toString();
const idOf = (message) => Buffer.from(message.getId().serializeBinary()).toString('hex');
const typeOf = (message) => message.getMetadataMap().get('type');
const sizeOf = (each) => each.getData_asU8().length + each.getCustomMetadata_asU8().length + 2 * typeOf(each).length;

function failure(code, trailers = {}) {
  const metadata = new grpc.Metadata();
  for (const [name, value] of Object.entries(trailers)) metadata.set(name, String(value));
  return { code, details: trailers.exception ?? 'injected', metadata };
}

function responseOf(identifier, message, revision) {
  const event = new ReadResp.ReadEvent.RecordedEvent()
    .setId(message.getId())
    .setStreamIdentifier(identifier)
    .setStreamRevision(String(revision))
    .setData(message.getData_asU8())
    .setCustomMetadata(message.getCustomMetadata_asU8());
  for (const name of ['type', 'content-type']) event.getMetadataMap().set(name, message.getMetadataMap().get(name));
  event.getMetadataMap().set('created', String(BigInt(Date.now()) * 10_000n));
  return new ReadResp().setEvent(new ReadResp.ReadEvent().setEvent(event));
}

/** Two nodes share the streams, and one leads. `beforeAppend`, `afterAppend` and `beforeRead` may give a status to fail with. */
export async function standIn({ tls } = {}) {
  const streams = new Map();
  const subscriptions = new Set();
  const [servers, ports, authorizations] = [[], [], new Set()];
  const faults = { leader: 0, beforeAppend: undefined, afterAppend: undefined, longestRead: Number.POSITIVE_INFINITY };
  const eventsOf = (name) => streams.get(name) ?? [];
  const notLeader = (node, call) =>
    node !== faults.leader &&
    call.metadata.get('requires-leader')[0] === 'true' &&
    failure(grpc.status.NOT_FOUND, {
      exception: 'not-leader',
      'leader-endpoint-host': '127.0.0.1',
      'leader-endpoint-port': ports[faults.leader],
    });

  function write(options, messages) {
    const events = eventsOf(nameIn(options));
    const next = options.hasNoStream() ? 0 : Number(options.getRevision()) + 1;
    const isResend =
      !faults.forgetsIds &&
      next < events.length &&
      messages.every((each, at) => events[next + at] && idOf(events[next + at]) === idOf(each));
    if (next !== events.length && !isResend) {
      const wrong = new AppendResp.WrongExpectedVersion();
      if (events.length > 0) wrong.setCurrentRevision(String(events.length - 1));
      return new AppendResp().setWrongExpectedVersion(wrong);
    }
    if (!isResend) {
      for (const message of messages) events.push(message);
      streams.set(nameIn(options), events);
    }
    for (const { push } of subscriptions) push();
    const success = new AppendResp.Success()
      .setCurrentRevision(String(next + messages.length - 1))
      .setNoPosition(new Empty());
    return new AppendResp().setSuccess(success);
  }

  const append = (node) => (call, reply) => {
    const parts = [];
    authorizations.add(call.metadata.get('authorization')[0]);
    call.on('data', (part) => parts.push(part));
    call.on('end', async () => {
      if (call.cancelled || parts.length === 0) return;
      const [options, messages] = [parts[0].getOptions(), parts.slice(1).map((part) => part.getProposedMessage())];
      if (notLeader(node, call)) return reply(notLeader(node, call));
      if (messages.reduce((bytes, each) => bytes + sizeOf(each), 0) > MOST_APPENDED)
        return reply(
          failure(grpc.status.INVALID_ARGUMENT, {
            exception: 'maximum-append-size-exceeded',
            'maximum-append-size': MOST_APPENDED,
          }),
        );
      const refused = await faults.beforeAppend?.(messages.map(typeOf));
      if (refused) return reply(failure(grpc.status[refused]));
      const response = write(options, messages);
      const lost = await faults.afterAppend?.(messages.map(typeOf));
      return lost ? reply(failure(grpc.status[lost])) : reply(null, response);
    });
  };

  const read = (node) => (call) => {
    authorizations.add(call.metadata.get('authorization')[0]);
    const down = faults.beforeRead?.();
    if (down) return call.emit('error', failure(grpc.status[down]));
    if (notLeader(node, call)) return call.emit('error', notLeader(node, call));
    const options = call.request.getOptions();
    const [from, identifier] = [options.getStream(), options.getStream().getStreamIdentifier()];
    const send = (revision) => call.write(responseOf(identifier, eventsOf(nameIn(from))[revision], revision));
    const length = () => eventsOf(nameIn(from)).length;
    let next = from.hasStart() ? 0 : from.hasEnd() ? length() - 1 : Number(from.getRevision());
    if (options.hasSubscription()) {
      if (!from.hasStart()) next++;
      const push = () => {
        while (next < length()) send(next++);
      };
      const subscription = { call, push };
      subscriptions.add(subscription);
      call.on('cancelled', () => subscriptions.delete(subscription));
      call.write(new ReadResp().setConfirmation(new ReadResp.SubscriptionConfirmation().setSubscriptionId('test')));
      return push();
    }
    if (length() === 0)
      call.write(new ReadResp().setStreamNotFound(new ReadResp.StreamNotFound().setStreamIdentifier(identifier)));
    const step = options.getReadDirection() === 1 ? -1 : 1;
    for (
      let left = Math.min(Number(options.getCount()), faults.longestRead);
      left > 0 && next >= 0 && next < length();
      left--
    ) {
      send(next);
      next += step;
    }
    return call.end();
  };

  const credentials = tls
    ? grpc.ServerCredentials.createSsl(tls.cert, [{ cert_chain: tls.cert, private_key: tls.key }], true)
    : grpc.ServerCredentials.createInsecure();
  for (const node of [0, 1]) {
    const server = new grpc.Server();
    server.addService(StreamsService, { append: append(node), read: read(node) });
    ports[node] = await new Promise((resolve, reject) =>
      server.bindAsync('127.0.0.1:0', credentials, (error, port) => (error ? reject(error) : resolve(port))),
    );
    servers.push(server);
  }
  return {
    url: `esdb://127.0.0.1:${ports[0]}?tls=false`,
    port: ports[0],
    authorizations,
    faults,
    close() {
      for (const server of servers) server.forceShutdown();
    },
    types: (name = 'payledger') => eventsOf(name).map(typeOf),
    subscribers: () => subscriptions.size,
    dropSubscriptions(status) {
      for (const { call } of subscriptions)
        if (status) call.emit('error', failure(grpc.status[status]));
        else call.end();
      subscriptions.clear();
    },
  };
}
