import root from '../../jest.config.js';

// The gateway under test is the root package's. Only the servers' processes use this one's modules.
export default {
  ...root,
  rootDir: '../..',
  testMatch: ['<rootDir>/tools/real-servers/test/*.check.ts'],
  testTimeout: 120_000,
};
