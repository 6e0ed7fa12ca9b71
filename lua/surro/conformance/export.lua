-- The slot `write_c`, for every kind that has one: a model that uses the method is exported and compiled.
local arguments = require "surro.arguments"
local codes = require "surro.codes"
local expect = require "surro.conformance.expect"
local files = require "surro.files"
local samples = require "surro.conformance.samples"
local surro = require "surro"

local export = { STRICT = "-std=c99 -Wall -Wextra -pedantic -Werror" }

local DRIVER = [[
#include <stdio.h>
void %s_predict(const double *x, double *y);
int main(void)
{
    double x[%d], y[%d];
    while (fread(x, sizeof x, 1, stdin)) %s_predict(x, y), fwrite(y, sizeof y, 1, stdout);
    return 0;
}
]]

---Compiles an exported file, and gives its predictions.
---@param path string
---@param points surro.Matrix with the inputs in order
---@param outputs integer how many y has
---@param options { prefix: string?, flags: string? }?
---@return number[][] a row a point
function export.run(path, points, outputs, options)
    local folder <close> = files.temporary_folder()
    local prefix, flags = options and options.prefix or "surro", options and options.flags or ""
    local count, inputs = points:size()
    files.write(folder.path .. "/main.c", DRIVER:format(prefix, inputs, outputs, prefix))
    files.write(folder.path .. "/x", table.concat(samples.array(count, function(i)
        return string.pack(("d"):rep(inputs), table.unpack(points:row(i)))
    end)))
    local done = os.execute(("d=%s; (cc %s %s %s \"$d/main.c\" -o \"$d/main\" -lm && \"$d/main\" <\"$d/x\" >\"$d/y\") "
        .. "2>\"$d/log\""):format(files.quote(folder.path), export.STRICT, flags, files.quote(path)))
    assert(done, "the exported C did not compile and run:\n" .. files.read(folder.path .. "/log"))
    local bytes = files.read(folder.path .. "/y")
    return samples.array(count, function(i)
        return samples.array(outputs, function(j) return (("d"):unpack(bytes, 8 * ((i - 1) * outputs + j) - 7)) end)
    end)
end

---For each kind, the spec of a well-conditioned model that uses a method of it; then its inputs, if they matter.
---@type table<string, fun(spec: table): table, table?>
local USES = {
    model = function(spec) return spec end,
    kernel = function(spec) return { "kriging", kernel = spec, lengths = samples.scales, noise = 1e-4 } end,
    trend = function(spec) return { "kriging", trend = spec, lengths = samples.scales, noise = 1e-4 } end,
    basis = function(spec) return { "pce", basis = spec, degree = 3, q = 1, selector = "all" } end,
    triangulation = function(spec) return { "linear", triangulation = spec } end,
    distribution = function(spec) return { "blm", theta = 2, terms = 12 }, { spec, "uniform", "uniform" } end,
}

---@param kind string
---@param spec table
---@return surro.Model
local function fit_with(kind, spec)
    local model_spec, laws = USES[kind](spec)
    local inputs = surro.inputs(laws or samples.inputs)
    local x = surro.design(inputs, { "lhs", n = 30, seed = 1 })
    local y = samples.matrix(#x, 2, function(i, j) -- a stochastic model needs two columns
        local u = samples.array(3, function(k)
            return inputs[k].sd > 0 and (x:get(i, k) - inputs[k].mean) / inputs[k].sd or 0
        end)
        -- With kinks, since a smooth output would get long lengths, and Kriging's round-off with them.
        return u[1] + math.abs(u[1] - u[2]) + j * math.abs(u[2] + u[3]) + math.sin(3 * u[3])
    end)
    return surro.fit(x, y, model_spec, inputs)
end

---Checks nothing without the slot or a compiler, or if there is no model to export: the other checks say why.
---@param kind string
---@param spec table
---@param check conformance.Check
function export.check(kind, spec, check)
    if not USES[kind] or not os.execute("command -v cc >/dev/null") then
        return
    end
    local fitted, model = pcall(fit_with, kind, spec)
    if not fitted then
        return arguments.pass_on_interrupt(model)
    end
    local folder <close> = files.temporary_folder()
    local path = folder.path .. "/model.c"
    local written, problem = pcall(model.export, model, path)
    if not written and codes.of(problem) == "no_export" then
        return
    end
    check("is exported as C that predicts the same", function()
        assert(written, problem)
        local points = surro.design(model.inputs, { "random", n = 40, seed = 2 })
        local means = model:predict(points)
        expect.near(export.run(path, points, 2), means, 1e-7 * expect.size(means), "the exported prediction")
    end)
end

return export
