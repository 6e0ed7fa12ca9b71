-- The REPL through a pseudo-terminal, and what Tab and help offer.
local complete = require "surro_shell.repl.complete"
local system = require "support.system"
local tap = require "support.tap"

local Terminal = {}
Terminal.__index = Terminal

-- `script` makes the pseudo-terminal, and writes all that appears on it to a file.
local function open_terminal()
    os.remove("screen")
    local keys = io.popen(("HOME=$PWD XDG_STATE_HOME= TERM=xterm script -qec %s /dev/null > screen"):format(
        system.quote("unset SURRO_HISTORY; exec " .. system.quote(system.build .. "/bin/surro"))), "w")
    return setmetatable({ keys = keys, seen = 1 }, Terminal):await("surro> ")
end

function Terminal:await(pattern)
    for _ = 1, 3000 do
        local _, last = (system.read("screen") or ""):find(pattern, self.seen)
        if last then
            self.seen = last + 1
            return self
        end
        os.execute("sleep 0.02")
    end
    error(("%q never came:\n%s"):format(pattern, system.read("screen")), 2)
end

function Terminal:type(keys)
    assert(self.keys:write(keys):flush())
    return self
end

-- Types a line, and waits for its answer and the next prompt.
function Terminal:ask(keys, answer)
    return self:type(keys .. "\r"):await(answer or "\n"):await("> ")
end

function Terminal:__close(problem)
    self:type(problem and "\28" or "\4") -- Ctrl-\ or Ctrl-D
    assert(self.keys:close() or problem, "the REPL did not end well:\n" .. system.read("screen"))
end

tap.test("expressions, _, locals, lines that go on, and an error", function()
    local terminal <close> = open_terminal()
    terminal:ask("6 * 7", "\n42"):ask("local kept = _ + 1"):type("function twice(x)\r"):await("%.%.%.> ")
    terminal:ask("\treturn 2 * x"):ask("end"):ask("nope()", "error: attempt to call a nil value")
    terminal:ask("twice(kept)", "\n86"):ask("#'é'", "\n2")
    terminal:ask("\27[200~local ma = 7; local k <const> = ma\t-- pasted\27[201~"):ask("k * ma", "\n49")
end)

tap.test("Tab completes, and lists the ways to go on", function()
    local terminal <close> = open_terminal()
    terminal:ask("X = sur\t.des\t({ 'unif\t }, { 'lhs', n = 5, se\t3 })"):ask("X:si\t()", "\n5\t1")
    terminal:type("X:ro\t\t"):await("row  rows"):await("surro> X:row"):ask("s { 1, 2 }", "2 x 1 matrix")
end)

tap.test("the history lasts", function()
    do
        local terminal <close> = open_terminal()
        terminal:ask("1200 + 34", "1234")
    end
    local terminal <close> = open_terminal()
    terminal:ask("\27[A", "\n1234")
    tap.contains(system.read(".local/state/surro/history"), "6 * 7\n", "1200 + 34\n")
end)

tap.test("Ctrl-C drops a line, stops any work, and keeps all else", function()
    local terminal <close> = open_terminal()
    terminal:ask("kept = 5 + 6"):ask("if kept then"):type("half a line"):await("a line"):type("\3"):await("surro> ")
    for _, work in ipairs {
        { "print(1000 + 1) while true do end", "1001" },
        { "coroutine.wrap(function() print(1000 + 2) while true do end end)()", "1002" },
        { "while true do coroutine.resume(coroutine.create(function() print(1000 + 3) while true do end end)) end",
            "1003" },
        { "while true do os.execute('echo $((1000 + 4)); sleep 600') end", "1004" },
        { "c = surro.functions.morris X = surro.design(c.inputs, { 'random', n = 1500 }) "
            .. "surro.fit(X, surro.evaluate(c.f, X))", "%d s %a+" },
        { "surro.evaluate(surro.simulator { command = 'sleep 600; echo {{x1}}' }, { 1 })", "running %[" },
    } do
        terminal:type(work[1] .. "\r"):await(work[2]):type("\3"):await("error: [^\n]*interrupted"):await("surro> ")
        terminal:ask("kept + surro.fit({ 1, 2, 3, 4 }, { 2, 4, 6, 8 }, 'pce'):predict { 2 }:get(1, 1) // 3", "\n12")
    end
end)

tap.test("piped input has no prompts, and leaves no history", function()
    tap.equal(system.output("printf 'local a = 2\\na *\\n3\\n' | SURRO_HISTORY=piped surro"), "6\n")
    tap.equal(system.read("piped"), nil)
end)

_G.X = surro.design({ { "uniform", name = "width" } }, { "lhs", n = 9 })
_G.model = surro.fit(_G.X, _G.X, "pce")

tap.test("what Tab adds", function()
    system.write("some table.csv", "")
    for typed, added in pairs {
        ["print(math.flo"] = "or",
        ["model:pred"] = "ict",
        ["model.inputs.wi"] = "dth",
        ["'a' .. model.outp"] = "uts",
        ["a..model.outp"] = "uts",
        ["surro.functions.ishi"] = "gami",
        ["surro.fit(X, y, 'kri"] = "ging'",
        ['surro.fit(X, y, { "pck", kern'] = "el = ",
        ['surro.fit(X, f(y, { 1 }), { "pck",\n  kernel = "gau'] = 'ssian"',
        ['{ "pck", kernel = { "matern", n'] = "u = ",
        ['{ "pck", kernel = { "matern" }, selector = { "las'] = 'so"',
        ['surro.inputs { { "normal", s'] = "d = ",
        ['surro.inputs { "tri'] = 'angular"',
        ["model:predict(X, { vari"] = "ance = ",
        ["model:validate { fol"] = "ds = ",
        ["surro.simulator { comm"] = "and = ",
        ["surro.enrich { extend = 'im"] = "se'",
        ["help 'pdd_"] = "kriging'",
        ["surro.read 'some"] = " table.csv'",
        ["X.wi"] = "dth",
        ["X:sort('wi"] = "dth'",
        ["X:select { 'wi"] = "dth'",
        ["X:filter(function(row) return row.wi"] = "dth",
        ["surro.plot.residuals(model, { input = 'w"] = "idth'",
        ["surro.plot.pairs(X, { xla"] = "bel = ",
        ["surro.compare({ 'kri"] = "ging'",
        ["surro.select('lar"] = "s'",
        ["-- math.flo"] = "",
        ["nothing.at.al"] = "",
        ["1.5"] = "",
    } do
        tap.equal(typed .. complete(typed, 80), typed .. added)
    end
end)

tap.test("Tab copes with any text", function()
    math.randomseed(1)
    local parts = { "{", "}", "(", ")", "[", "]", "'", '"', "\\", ".", ":", ",", "=", " ", "\n", "-", "--", "X",
        "model", "surro", "fit", "'pck'", "kernel", "help", "1", "é", "read" }
    for _ = 1, 2000 do
        local typed = ""
        for _ = 1, math.random(9) do
            typed = typed .. parts[math.random(#parts)]
        end
        local done, added = pcall(complete, typed, 80)
        assert(done and type(added) == "string", ("%q: %s"):format(typed, added))
    end
end)

tap.test("help takes a function, a method or an object", function()
    tap.contains(surro.help(_G.model), "pce (model)", "degree", "model:predict(x, [options])", "Fields: inputs")
    tap.contains(surro.help(_G.model.validate), "Options: ", "folds")
    tap.contains(surro.help(_G.X), "matrix:append")
    tap.contains(surro.help(_G.model.inputs), "inputs:cdf", "width")
    tap.contains(surro.help { "matern", nu = 1.5 }, "matern (kernel)")
    tap.contains(surro.help(surro.functions.ishigami), "inputs")
    tap.contains(surro.help(surro.simulator { command = "true" }), "templates")
    tap.fails("no help on this number", surro.help, 1)
end)

tap.test("a misspelt name is nil, and the error that follows suggests the right one", function()
    for code, hint in pairs {
        ["surro.fti(X)"] = "(field 'fti'); did you mean 'fit'?",
        ["surro.plot.scater(X)"] = "did you mean 'scatter'?",
        ["surro.fit(X, X, 'pce'):predcit(X)"] = "did you mean 'predict'?",
        ["X:sumary()"] = "did you mean 'summary'?",
        ["X:log()"] = "did you mean :map(math.log)?",
        ["y = X.widht * 2"] = "did you mean 'width'?",
        ["surro.fit(X, X.widht)"] = "there is no 'widht': did you mean 'width'?",
        ["fit(X)"] = "did you mean 'surro.fit'?",
    } do
        system.write("typo.lua", "X = surro.matrix({ 1, 2, 4 }, 'width')\n"
            .. "if surro.absent or X.absent then os.exit() end\n" .. code .. "\n")
        tap.contains(system.run("surro < typo.lua").err, hint)
        tap.contains(system.run("surro typo.lua").err, hint)
    end
    tap.equal(system.run("surro -e 'local _ = surro.fti; error(\"mine\", 0)'").err, "surro: mine\n")
end)

tap.test("tables print short", function()
    local out = system.output([[printf '%s\n' 't = {} for i = 1, 1e5 do t[i] = i / 3 end' t 't = {} t.t = t' t \
        '{ [true] = print, m = surro.matrix { 1 } }' | surro]])
    tap.contains(out, "{ 0.333333, 0.666667, 1,", "... 99988 more }", "{ t = { t = { t = {...} } } }",
        "{ [true] = <function>, m = <1 x 1 matrix> }")
end)

tap.test("bash completes commands, flags and methods", function()
    local function offers(line)
        return system.output(("bash -c %s"):format(system.quote(("source %s/shell/package/surro.bash; COMP_WORDS=(%s); "
            .. 'COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _surro surro; echo "${COMPREPLY[*]}"'):format(
            system.quote(system.source), line))))
    end
    tap.equal(offers "surro pr", "predict\n")
    tap.equal(offers "surro run d.csv --ret", "--retries --retry-failed\n")
    tap.equal(offers "surro fit --method kr", "kriging\n")
    tap.equal(offers "surro new-plugin ke", "kernel\n")
    tap.equal(offers "surro fit ''", "\n")
end)

tap.done()
