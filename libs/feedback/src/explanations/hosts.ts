import type { Entries } from './entry.js';

/** Steps and jobs that run on a host. */
export const HOSTS: Entries = {
  JDK8600I: [
    'Where it ran',
    'The step or the job ran on this target. The rest of the line says what chose the target, and why any before it was passed over.',
    "Nothing needs doing. The step's HOSTJCL is the job that the host got, and HOSTLOG is what the host said.",
  ],
  JDK8601E: [
    'The job mixes platforms',
    'A link takes objects of two platforms, a program calls a module of the other platform, a z/OS module is to run on data sets that only Jobdeck has, or a step takes a z/OS object and the job has no z/OS target. The job is refused before anything is compiled.',
    'Compile all its programs for one platform. Submit it with --target and the name of a host to run all of it there, or with --target local to run all of it here.',
  ],
  JDK8602E: [
    'Object of another platform',
    'An object or a module that was made for Linux was to go to a z/OS target, or the other way round. Nothing was sent.',
    'Compile the program again for the platform that is to use it.',
  ],
  JDK8603E: [
    'An input cannot be had on the host',
    "A library is neither in Jobdeck's catalog nor on the host, a file's name makes no member name there, or a program's input has records longer than 80.",
    'Check the name of the library. Give a copybook a name of at most 8 letters or digits. Run a job with long records on the host as a whole.',
  ],
  JDK8604E: [
    'The copy was refused',
    'For `ds pull` or `ds push`, the source is missing or cannot be copied, or the destination exists with other attributes.',
    'Check both names. Delete the destination first if it is to get the attributes of the source.',
  ],
  JDK8605I: [
    'Data set copied',
    '`ds pull` or `ds push` copied the data set, library or member with its attributes and bytes.',
    'Nothing needs doing. Members that only the destination has are left as they were.',
  ],
  JDK8606W: [
    'The host may have got something else',
    "The host's code page lacks a character of the source, or data was converted with no layout that tells its numbers from its text.",
    'Replace the character, or attach a copybook to the data set with `jobdeck ds put --copybook`.',
  ],
  JDK8607E: [
    "The host's job gave no return code",
    'The job that Jobdeck wrote for the step had a JCL error there, abended, or was canceled. The step ends with that abend, or else with return code 16.',
    "Read the step's HOSTLOG. Mostly a library, the class or the account in the site file is not one that the host knows, or `space` is too small.",
  ],
};
