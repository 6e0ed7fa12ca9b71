local arguments = require "surro.arguments"
local expect = require "surro.conformance.expect"
local samples = require "surro.conformance.samples"
local surro = require "surro"

---@param x surro.Matrix
local function expect_distinct(x)
    local seen = {}
    for i = 1, #x do
        local key = ("%.12g %.12g %.12g"):format(table.unpack(x:row(i)))
        assert(not seen[key], ("rows %s and %d are the same point"):format(seen[key], i))
        seen[key] = i
    end
end

---@param unit surro.Matrix probabilities
local function expect_inputs_apart(unit)
    for j = 2, select(2, unit:size()) do
        for k = 1, j - 1 do
            local gaps = samples.array(#unit, function(i) return unit:get(i, j) - unit:get(i, k) end)
            assert(expect.size(gaps) > 0.1, ("inputs %d and %d move together"):format(k, j))
        end
    end
end

---@param spec table
---@param check conformance.Check
return function(spec, check)
    local inputs, n = samples.inputs, spec.n or 64
    local x, y = samples.runs(20, 1)
    local model = surro.fit(x, y, "kriging", inputs)
    local sized = arguments.spec(spec)
    sized.n, sized.seed = n, 7
    -- A method may only make new designs, or only extend them, but it must do one.
    local makes, made = pcall(surro.design, inputs, sized)
    local extends, added = pcall(surro.extend, inputs, x, sized, model)
    assert(makes or extends, tostring(made) .. "; " .. tostring(added))

    for _, use in ipairs {
        { works = makes, name = "a new design", points = made, all = made, again = { surro.design, inputs, sized } },
        { works = extends, name = "an extension", points = added, all = extends and x:append(added),
            again = { surro.extend, inputs, x, sized, model } },
    } do
        if use.works then
            check(use.name .. " has n distinct points within the inputs' ranges", function()
                expect.near({ use.points:size() }, { n, #inputs }, 0, "size")
                expect_distinct(use.all)
                for k = 1, #inputs do
                    expect.between(use.points:column(inputs[k].name), inputs[k].lower, inputs[k].upper)
                end
            end)
            check(use.name .. " repeats with its seed", function()
                expect.near(use.again[1](table.unpack(use.again, 2)), use.points, 0)
            end)
        end
    end

    if makes and extends then
        check("repeats no point of its own design when runs are missing from it", function()
            local kept = made:rows(samples.array(n // 2, function(i) return 2 * i end))
            expect_distinct(kept:append(surro.extend(inputs, kept, sized, model)))
        end)
    end

    if makes then
        check("follows the inputs' laws", function()
            for k = 1, #inputs do
                local mean = 0
                for _, u in ipairs(inputs:cdf(made):column(k)) do
                    mean = mean + u / n
                end
                expect.near(mean, 0.5, 1 / math.sqrt(n), "mean probability")
            end
        end)
        check("varies each input on its own", function() expect_inputs_apart(inputs:cdf(made)) end)
    end
end
