local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local function report(model, flags)
    model:save("my model.json")
    system.output("surro report 'my model.json' -o page.html " .. (flags or ""))
    return system.read("page.html")
end

local function in_order(text, ...)
    local at = 1
    for _, part in ipairs { ... } do
        at = text:find(part, at, true) or error(("%q is missing, or out of order"):format(part), 2)
    end
end

local x = surro.design({ "uniform", "uniform", "uniform" }, { "lhs", n = 24, seed = 1 })
local y = surro.evaluate(function(p) return math.exp(p[1]) + p[2] end, x)

tap.test("the verdict comes first, and the script on the page repeats the fit", function()
    local model = surro.fit(x:append(x:rows { 1 }), y:append(y:rows { 1 }))
    local page = report(model)
    in_order(page, "The model of y is good", "The inputs that matter are x1, x2.", "x3 could be held fixed",
        "The inputs</h2>", "<svg", "Residuals", "Percentiles", "Ranking of models", "pce: ", "Notes", "merged",
            "How to reproduce", "surro report &#39;my model.json&#39;")
    tap.equal(select(2, page:gsub("<svg", "")), 5 + 3)
    system.write("again.lua", (page:match("<pre>(local saved.-)</pre>"):gsub("&quot;", '"')))
    tap.equal(system.output("surro again.lua"), tostring(model) .. "\n")
end)

tap.test("units come from a row of them or from the names, and the page's figures agree", function()
    local a = surro.design({ { "uniform", min = 0, max = 10 } }, { "sobol", n = 32 })
    a:with("y", 2 * a + 0.1 * surro.random(1):normal(32)):write("plain.csv")
    for _, header in ipairs { "span,load\nmm,kN", "span (mm),load [kN]" } do
        system.write("units.csv", (system.read("plain.csv"):gsub("^[^\n]*", header)))
        system.output("surro fit units.csv -o units.json")
        local model = surro.load("units.json")
        local page, errors = report(model), model:validate()
        tap.contains(page, "<td>span</td><td>mm</td>", ("typical error of %.2g kN"):format(errors.rmse),
            ("RMSE of %.2g"):format(errors.rmse), ("whose own error is %.1e"):format(errors.rel_mse),
                "span (mm)</text>")
        tap.near(tonumber(page:match('25%%</td><td class="number">([%d.]+) %[')), 1.5 * a:min() + 0.5 * a:max(), 0.2)
    end
end)

tap.test("the page stands alone, and names stay text", function()
    local names = { "<script>alert(1)</script>", "a'b\" onload=\"x", "*/ `id` =1+1 url(#a) id='b' &amp;" }
    local page = report(surro.fit(surro.matrix(x, names), surro.matrix(y, { "<b>" }), "blm"), "--title '</title><i>'")
    local ids = {}
    for name, attributes in page:gmatch("<(%w+)([^>]*)>") do
        assert(name ~= "script" and name ~= "b" and name ~= "i" and name ~= "link", name)
        assert(not attributes:find("onload") and not attributes:find("https?:") and not attributes:find("src="),
            attributes)
        local id = attributes:match(" id=.([%w_-]+)")
        assert(not ids[id], "two elements have one id")
        ids[id or ids] = true
    end
    tap.contains(page, "&lt;script&gt;alert(1)", "The model of &lt;b&gt;", "url(#a) id='b' &amp;amp;</text>")
end)

tap.test("each output has its own verdict, and a poor one says so", function()
    math.randomseed(1)
    local outputs = surro.matrix(runs.array(#x, function(i) return { y:get(i, 1), math.random(), 7 } end),
        { "smooth", "noise", "flat" })
    local model = surro.fit(x, outputs, "kriging")
    in_order(report(model), "smooth is good", "noise is no good", "cannot tell which inputs matter", "surro extend",
        "flat never varies", "<svg")
    assert(not report(model, "--output noise"):find("smooth"))
end)

tap.test("inputs that follow from others give no advice on which to fix", function()
    local twins = surro.matrix(x:join(x:column(1)), { "a", "b", "c", "twin" })
    local page = report(surro.fit(twins, y, "pce"))
    tap.contains(page, "cannot tell for sure", "only at points like")
    assert(not page:find("could be held fixed"))
end)

tap.test("what fit left out of the table is among the notes", function()
    x:join(y):append { { 0.5, 0.5, 0.5, 0 / 0 } }:write("runs.csv")
    tap.contains(system.output("surro fit runs.csv --method pce -o m.json > fit.txt; surro report m.json"),
        "left out 1 run")
end)

tap.test("a stochastic model, and one of one input", function()
    local paths = surro.evaluate(function(p, seed) return p[1] + seed * p[2] end, x, { seeds = 6 })
    in_order(report(surro.fit(x, paths, "kl")), "The model of y is good", "The simulator&#39;s scatter",
        "The fit gave none")
    in_order(report(surro.fit(x:select(1), x:select(1), "linear")), "matters is x1", "Each input", "The fit gave none")
end)

tap.done()
