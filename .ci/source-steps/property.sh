#!/usr/bin/env bash
# The property and differential tests, over more cases than `npm test` has time for.
PROPERTY_RUNS=100 npm test -- test/property passing-through/differential --testTimeout 600000
