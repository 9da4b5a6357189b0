#!/usr/bin/env bash
# The comparison with plain resolvers, over more cases than `npm test` has time for.
PROPERTY_RUNS=200 npm test -- test/property --testTimeout 600000
