-- The assertions that the conformance suites and the tests rest on.
local expect = require "surro.conformance.expect"
local tap = require "support.tap"

tap.test("between fails at a hole, and on a table with no numbers", function()
    expect.between({ 1, { 2, 3 } }, 1, 3)
    tap.fails("number 2 is", expect.between, { 1, nil, 2 }, 0, 3)
    tap.fails("number 1 is", expect.between, { [2] = 1 }, 0, 3)
    tap.fails("number 3 is", expect.between, { 1, { 1, nil, 2 } }, 0, 3)
    tap.fails("no numbers", expect.between, { nil }, 0, 3)
end)

tap.test("near fails at a hole on either side, or both", function()
    expect.near({ 1, { 2, 3 } }, { 1, 2, 3 }, 0)
    tap.fails("3 numbers, expected 1", expect.near, { 1, nil, 2 }, { 1 }, 0)
    tap.fails("1 numbers, expected 3", expect.near, { 1 }, { 1, nil, 2 }, 0)
    tap.fails("number 2 is", expect.near, { 1, nil, 2 }, { 1, nil, 9 }, 0)
end)

tap.done()
