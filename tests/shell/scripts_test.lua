-- Scripts, -e and the REPL.
local system = require "support.system"
local tap = require "support.tap"

tap.test("a script gets surro, its arguments and the modules beside it", function()
    system.output("mkdir sub")
    system.write("sub/helper.lua", "return 'helped'")
    system.write("sub/s.lua",
        "#!/usr/bin/env surro\nprint(surro == require 'surro', arg[0], arg[2], require 'helper', ...)")
    tap.equal(system.output("surro sub/s.lua -x 'a b'"), "true\tsub/s.lua\ta b\thelped\t-x\ta b\n")
    tap.equal(system.output("echo 'print(...)' | surro - 7"), "7\n")
end)

tap.test("an error in a script is one line with its place", function()
    local result = system.run("surro -e 'print(1) surro.inputs { \"unifrom\" }'")
    tap.equal(result.err, "surro: -e:1: input 'x1': unknown distribution 'unifrom'; did you mean 'uniform'?\n")
    tap.equal(result.status .. result.out, "11\n")
    tap.contains(system.run("surro missing.lua").err, "cannot open missing.lua")
end)

tap.test("the REPL prints expressions, joins lines, keeps _ and goes on after an error", function()
    system.write("typed", "1 + 1\nfunction f(x)\nreturn 3 * x\nend\nf(_ +\n1)\nnope()\n{ 1, a = { 'b' } }\n")
    local result = system.run("surro < typed")
    tap.equal(result.out, '2\n9\n{ 1, a = { "b" } }\n')
    tap.contains(result.err, "error: attempt to call a nil value")
    tap.equal(result.status, 1)
end)

tap.done()
