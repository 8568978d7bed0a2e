import type { HelpSection, OptionDefinition } from '../shell/command.js';

const databaseOption: OptionDefinition = {
  flags: '--database <url>',
  description: "a deployed site's PostgreSQL, in place of this home's; the password may be in PGPASSWORD",
};
const READER = { '<name>': 'lower-case letters, digits or _; the login is jobdeck_report_NAME' };
const reporting = (): Promise<typeof import('./reporting.js')> => import('./reporting.js');

export const databaseCommands: HelpSection = {
  heading: 'The database',
  commands: [
    {
      name: 'backup',
      summary: 'Save all jobs, output, data sets and users as of one moment, while the services run or not',
      arguments: { '<folder>': 'a new or empty folder' },
      options: [
        databaseOption,
        { flags: '--without-bucket', description: 'only list the content that is in S3, and do not copy it' },
      ],
      examples: ['backup monday', 'backup monday --database postgres://jobdeck@db.example/jobdeck'],
      load: async () => (await import('./backup.js')).backup,
    },
    {
      name: 'restore',
      summary: 'Put a backup into a new home or an empty database',
      arguments: { '<folder>': 'what backup wrote' },
      options: [
        databaseOption,
        { flags: '--hold', description: 'hold the queued jobs, which may have run since the backup' },
        { flags: '--without-bucket', description: 'put no content back into S3' },
        { flags: '--check', description: 'only check that the backup is whole' },
      ],
      examples: ['restore monday', 'restore monday --check'],
      load: async () => (await import('./restore.js')).restore,
    },
    {
      name: 'reporting',
      summary: 'Let reporting tools read jobs, steps, diagnostics, usage and output with SQL',
      commands: [
        {
          name: 'grant',
          summary: 'Create the views and a login that can only read them, or give that a new password',
          arguments: READER,
          options: [
            databaseOption,
            { flags: '--no-output', description: 'withhold what commands have printed' },
            { flags: '--password-stdin', description: 'read the password, in place of making one' },
          ],
          examples: ['reporting grant finance', 'reporting grant finance --no-output --json'],
          load: async () => (await reporting()).grant,
        },
        {
          name: 'revoke',
          summary: 'Remove such a login, and end its sessions',
          arguments: READER,
          options: [databaseOption],
          examples: ['reporting revoke finance'],
          load: async () => (await reporting()).revoke,
        },
      ],
    },
  ],
};
