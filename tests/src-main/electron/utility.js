// Makes a child of plain Node look like a utility process, and runs the entry given as its argument.
import { EventEmitter } from 'node:events';
import { pathToFileURL } from 'node:url';

const send = process.send.bind(process);
const port = Object.assign(new EventEmitter(), { postMessage: (message) => send(message, () => undefined) });
process.parentPort = port;
process.send = undefined;
const loaded = import(pathToFileURL(process.argv[2]).href);
// Messages wait for the entry, and come wrapped.
process.on('message', (data) => loaded.then(() => port.emit('message', { data, ports: [] })));
process.on('disconnect', () => process.exit());
