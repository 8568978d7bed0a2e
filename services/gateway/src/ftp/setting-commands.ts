import { describeDirectory } from './datasets/names.js';
import { reply } from './protocol/replies.js';
import { applySite, describeParameters } from './site-parameters.js';
import type { Handler, Handlers } from './workplace.js';

/** A command that has one value here. */
function only(value: string, accepted: string, refused: string): Handler {
  return (_, argument) => (argument.toUpperCase() === value ? reply(200, accepted) : reply(504, refused));
}

/** The commands that set or show a session's own state. */
export const SETTING_COMMANDS: Handlers = {
  TYPE: (place, argument) => {
    if (!/^(?:A(?: +N)?|I|L +8)$/i.test(argument))
      return reply(504, `TYPE ${argument} is not supported. Use TYPE A for text, or TYPE I for host bytes.`);
    place.isBinary = !/^A/i.test(argument);
    return reply(200, `Representation type is ${place.isBinary ? 'Image' : 'Ascii NonPrint'}`);
  },
  MODE: only('S', 'Data transfer mode is Stream', 'Only MODE S is supported.'),
  STRU: only(
    'F',
    'Data structure is File',
    'Only STRU F is supported. SITE RDW keeps the bounds of records.',
  ),
  REST: (_, offset) =>
    offset === '0'
      ? reply(350, 'The transfer will start at the beginning.')
      : reply(504, 'Resuming a transfer is not supported. Start it again.'),
  ALLO: ({ data }, size) => {
    data.announcedBytes = /^[1-9]\d{0,14}$/.test(size) ? Number(size) : null;
    if (data.announcedBytes === null) return reply(202, 'No storage needs to be reserved.');
    return reply(200, `${size} bytes are expected.`);
  },
  // The transfer, if there was one, has broken off and had its own reply by now.
  ABOR: () => reply(226, 'Abort successful.'),
  PWD: ({ directory }) => reply(257, describeDirectory(directory)),
  SITE: (place, argument) => {
    const { parameters, remarks } = applySite(place.parameters, argument);
    place.parameters = parameters;
    return reply(200, ...remarks, 'SITE command was accepted');
  },
  STAT: ({ session, parameters, isBinary }, argument) => {
    if (/^[^(]/.test(argument)) return reply(504, 'STAT of a data set or job is not supported. Use LIST.');
    const wanted = argument.slice(1).trim().toUpperCase();
    const lines = Object.entries({
      USER: session.user,
      TYPE: isBinary ? 'Image' : 'Ascii NonPrint',
      ...describeParameters(parameters, session.user),
    })
      .filter(([name]) => name.startsWith(wanted))
      .map(([name, value]) => `${name} is ${value}`);
    if (lines.length === 0) return reply(501, `There is no setting ${wanted}. STAT alone shows them all.`);
    return reply(211, ...lines, '*** end of status ***');
  },
};
