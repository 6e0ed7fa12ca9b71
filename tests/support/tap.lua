-- TAP for Lua tests. A test is a function that raises an error if something is wrong.
local expect = require "surro.conformance.expect"

local tap = { near = expect.near, between = expect.between }
local count, failed = 0, 0

-- Notes of the test that is running.
tap.notes = {}
surro.on_note(function(note) table.insert(tap.notes, note) end)

function tap.report(passed, name, problem)
    count = count + 1
    print(("%s %d - %s"):format(passed and "ok" or "not ok", count, (name:gsub("#", "\\#"))))
    if not passed then
        failed = failed + 1
        io.stderr:write("# ", name, "\n# ", (tostring(problem):gsub("\n", "\n# ")), "\n")
    end
end

function tap.test(name, body)
    tap.notes = {}
    local passed, problem = pcall(body)
    tap.report(passed, name, problem)
end

function tap.skip(name, reason)
    count = count + 1
    print(("ok %d - %s # SKIP %s"):format(count, name, reason))
end

function tap.equal(actual, expected)
    if actual ~= expected then
        error(("got %s, expected %s"):format(tostring(actual), tostring(expected)), 2)
    end
end

-- The text holds each of the parts, taken literally.
function tap.contains(text, ...)
    for _, part in ipairs { ... } do
        if not text:find(part, 1, true) then
            error(("%q is not in:\n%s"):format(part, text), 2)
        end
    end
end

function tap.fails(part, f, ...)
    local done, problem = pcall(f, ...)
    if done or not tostring(problem):find(part, 1, true) then
        error(("expected an error with %q, got: %s"):format(part, done and "no error" or problem), 2)
    end
end

function tap.noted(...)
    tap.contains(table.concat(tap.notes, "\n"), ...)
end

function tap.done()
    print("1.." .. count)
    if failed > 0 then
        error(failed .. " failed", 0)
    end
end

return tap
