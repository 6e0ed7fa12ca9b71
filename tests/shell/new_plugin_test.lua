-- The commands new-plugin and check-plugin, the templates, and the example of an outside kernel.
local system = require "support.system"
local tap = require "support.tap"

local FLAGS = "-Wall -Wextra -Werror" .. system.sanitizer_flags

local function build(source, folder, options)
    system.output(("CFLAGS='%s' cmake -S %s -B %s %s && cmake --build %s"):format(
        FLAGS, source, folder, options or "", folder))
end

local function expect_conforming(file)
    local out = system.output("surro check-plugin " .. file)
    local _, passed = out:gsub("%f[^\n\0]ok %d+ %- ", "")
    tap.between(passed, 3, math.huge)
    tap.contains(out, "\n1.." .. passed .. "\n")
    return out
end

local function expect_refusal(command, status, message)
    local result = system.run(command)
    tap.equal(result.status, status)
    tap.equal(result.out, "")
    tap.contains(result.err, message)
end

local seen = {}
for _, method in ipairs(surro.plugins()) do
    local kind, name = method.kind, "my-" .. method.kind
    if not seen[kind] then
        seen[kind] = true
        tap.test("a new " .. kind .. " builds, conforms and passes its own test", function()
            tap.contains(system.output(("surro new-plugin %s %s"):format(kind, name)), "cmake -S " .. name)
            tap.equal(system.run("grep -r '@[A-Z]*@' " .. name).out, "")
            build(name, name .. "/build")
            local file = ("%s/build/%s.so"):format(name, name)
            expect_conforming(file)
            tap.equal(system.output(("surro %s/test.lua %s"):format(name, file)), name .. ": ok\n")
        end)
    end
end

tap.test("a new kernel is under 40 lines, passes ctest, and loads from SURRO_PLUGIN_PATH", function()
    tap.between(tonumber((system.output("wc -l < my-kernel/my-kernel.c"))), 1, 39)
    tap.contains(system.output("cd my-kernel/build && ctest"), "0 tests failed out of 2")
    tap.contains(system.output("SURRO_PLUGIN_PATH=my-kernel/build surro help my-kernel"), "alpha")
end)

tap.test("the periodic example builds, conforms and passes its own test", function()
    local source = system.quote(system.source .. "/examples/periodic")
    build(source, "periodic", "-DCMAKE_PREFIX_PATH=" .. system.quote(system.build))
    tap.contains(expect_conforming("periodic/periodic.so"), "is exported as C")
    tap.contains(system.output(("surro %s/test.lua periodic/periodic.so"):format(source)), "periodic: ok")
end)

tap.test("the wrapper example builds, conforms and passes its own test", function()
    local source = system.quote(system.source .. "/examples/wrapper")
    build(source, "wrapper", "-DCMAKE_PREFIX_PATH=" .. system.quote(system.build))
    tap.contains(expect_conforming("wrapper/compressed.so"), "is exported as C")
    tap.contains(system.output(("surro %s/test.lua wrapper/compressed.so"):format(source)), "compressed: ok")
end)

local function build_changed(kind, old, new)
    local path = kind == "kernel" and "tests/fixtures/plain_kernel" or "shell/templates/" .. kind
    local source = system.read(("%s/%s.c"):format(system.source, path))
    local first, last = assert(source:find(old, 1, true))
    system.write("changed.c", source:sub(1, first - 1) .. new .. source:sub(last + 1))
    local command = "cc -shared -fPIC -I%s/include changed.c -o changed.so -L%s/lib -lsurro-toolkit -lm"
    system.output(command:format(system.quote(system.build), system.quote(system.build)))
    return "changed.so"
end

tap.test("check-plugin passes a metric that does not see a common shift", function()
    local bias = " - surro_mean(truth->values, truth->rows) + surro_mean(other->values, other->rows)"
    expect_conforming(build_changed("metric", "other->values[i]", "other->values[i]" .. bias))
end)

-- Each is a template with one piece of text replaced, and what check-plugin must then say.
local MISTAKES = {
    { "kernel", "that is not positive definite", "pow(1 + square / (2 * alpha), -alpha)",
        "1 / (1 + pow(square, alpha))",
        says = "is positive semi-definite\n# the correlations of 37 points in the unit cube have a negative" },
    { "kernel", "that ignores the stride", "surro_column(&pairs->b, k)[j]", "pairs->b.values[k * pairs->b.rows + j]",
        says = "lets Kriging pass through its runs\n# " },
    { "basis", "that is not orthonormal", "sqrt(2) * cos", "cos",
        says = "# the mean of function 1 times function 1 is 0.5, not 1" },
    { "distribution", "with a wrong mean", "sqrt(M_PI / 2)", "sqrt(M_PI)",
        says = "mean and sd are those of the quantiles\n# " },
    { "design", "on the diagonal", "shift + (double)i * step", "0 * shift * step + (double)i / ratio",
        says = "# inputs 1 and 2 move together" },
    { "model", "that loads another state", "return make(ctx, surrogate, log_scale)",
        "return make(ctx, surrogate, -2)",
        says = "predicts the same after saving and loading\n# " },
    { "triangulation", "of half the hull", "sweep(mesh, sorted, hull, -1);", "", says = "# the sum of the volumes" },
    { "triangulation", "that fails where it should refuse", "SURRO_UNSUPPORTED", "SURRO_NUMERIC",
        says = "can be used\n# " },
}

for _, mistake in ipairs(MISTAKES) do
    local kind, fault, right, wrong = table.unpack(mistake)
    tap.test(("check-plugin fails a %s %s"):format(kind, fault), function()
        local result = system.run("surro check-plugin " .. build_changed(kind, right, wrong))
        tap.equal(result.status, 1)
        tap.contains(result.out, "not ok ", mistake.says, "\n1..")
        tap.contains(result.err, " failed")
    end)
end

tap.test("new-plugin refuses a wrong kind or name, and makes nothing", function()
    expect_refusal("surro new-plugin kernal fresh", 2, "'kernel'")
    expect_refusal("surro new-plugin kernel", 2, "NAME")
    expect_refusal("surro new-plugin kernel 2fresh", 2, "'2fresh' is not")
    expect_refusal("surro new-plugin kernel 'fresh\"'", 2, "a plugin's name is a letter")
    expect_refusal("surro new-plugin kernel matern", 2, "there is a kernel 'matern' already")
    tap.equal(system.run("ls | grep -e fresh -e matern").out, "")
end)

tap.test("new-plugin leaves a folder that is there alone", function()
    system.output("mkdir taken && echo mine > taken/taken.c")
    expect_refusal("surro new-plugin kernel taken", 1, "taken is there already")
    tap.equal(system.output("cat taken/*"), "mine\n")
end)

tap.test("check-plugin refuses what is not a plugin", function()
    expect_refusal("surro check-plugin", 2, "FILE")
    expect_refusal("surro check-plugin missing.so", 1, "missing.so")
    expect_refusal("surro check-plugin " .. system.write("text.so", "not a shared object\n"), 1, "text.so")
    expect_refusal("surro check-plugin " .. system.quote(system.plugin("no_descriptor")), 1, "no_descriptor.so")
end)

tap.done()
