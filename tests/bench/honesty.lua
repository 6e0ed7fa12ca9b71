-- Whether the figures of the default model hold, or come with a warning, on many functions and layouts of runs.
--     tests/bench/run honesty [all|fits|warnings|enrich|intervals [SEED]]
package.path = arg[0]:gsub("bench/[^/]*$", "?.lua;") .. package.path
local format = require "surro.format"
local layouts = require "support.layouts"
local runs = require "support.runs"
local simulators = require "support.simulators"
local truth = require "support.truth"

local SIZES, TAILS, SEED = { 12, 25, 50, 100, 200 }, { 0.1, 1e-2, 1e-3, 1e-4 }, 10000 * tonumber(arg[2] or 1)
local PRECISION = 1e-4 -- of the true indices

surro.on_note(function() end)

-- Lists of values by row and by column; the row "all" gets every value.
local Tally = {}
Tally.__index = Tally

function Tally:add(row, column, value)
    for _, name in ipairs { row, "all" } do
        self[name] = self[name] or {}
        self[name][column] = self[name][column] or {}
        table.insert(self[name][column], value == true and 1 or value or 0)
    end
end

local function percent(values)
    local sum = 0
    for _, value in ipairs(values or {}) do
        sum = sum + value
    end
    return values and ("%.1f%%"):format(100 * sum / #values) or ""
end

local function holds(interval, value, slack)
    return interval.low - (slack or 0) <= value and value <= interval.high + (slack or 0)
end

local tests = {}

local function true_error(case, model)
    tests[case] = tests[case] or { runs.of(case, 8192, 999, "sobol") }
    return model:validate(table.unpack(tests[case])).rel_mse
end

local function score_indices(tally, row, model, known)
    local done, found = pcall(model.sobol, model) -- a constant model has none
    for _, kind in ipairs(done and { "first", "total" } or {}) do
        for k, value in ipairs(known[kind]) do
            local interval = found[kind .. "_interval"][k]
            tally:add(row, "index", holds(interval, value, PRECISION))
            tally:add(row, "width", interval.high - interval.low)
            tally:add(row, "error", math.abs(found[kind][k] - value))
        end
    end
    local moments = done and found or model:moments()
    tally:add(row, "moment", holds(moments.mean_interval, known.mean, PRECISION * known.sd))
    tally:add(row, "moment", holds(moments.sd_interval, known.sd, PRECISION * known.sd))
end

-- One tail a fit, in turn.
local function score_tail(tally, row, model, quantile, turn)
    local p, below = TAILS[turn % #TAILS + 1], turn // #TAILS % 2 == 0
    local threshold = quantile(below and p or 1 - p)
    if threshold then
        tally:add(row, "probability", holds(select(2, model:probability(threshold, { below = below, n = 1 << 17 })), p))
    end
end

local function fits()
    local tally, turn = setmetatable({}, Tally), 0
    for _, case in ipairs(simulators) do
        local known, quantile = truth.indices(case, 1 << 17), truth.quantiles(case, 1 << 20)
        for _, layout in ipairs(layouts.NAMES) do
            for _, n in ipairs(SIZES) do
                turn = turn + 1
                local u = layouts[layout](n, #case.inputs, SEED + turn)
                local x = u and case.inputs:quantile(u)
                local model = x and surro.fit(x, surro.evaluate(case.f, x), nil, case.inputs)
                if model then
                    local errors, actual = model:validate(), true_error(case, model)
                    local is_wrong = actual > math.max(5 * errors.rel_mse, 0.01)
                    tally:add(layout, "wrong", is_wrong)
                    tally:add(layout, "silent", is_wrong and #model.warnings == 0)
                    tally:add(layout, "warned", #model.warnings > 0)
                    tally:add(layout, "q2", holds(errors.q2_interval, 1 - actual, 1e-12))
                    score_indices(tally, layout, model, known)
                    score_tail(tally, layout, model, quantile, turn)
                end
            end
        end
    end
    local rows = { { "layout", "fits", "wrong", "and silent", "warned", "Q² held", "indices held", "width / error",
        "moments held", "probabilities held" } }
    for _, name in ipairs(table.move(layouts.NAMES, 1, #layouts.NAMES, 2, { "all" })) do
        local own = tally[name]
        rows[#rows + 1] = { name, tostring(#own.wrong), percent(own.wrong), percent(own.silent), percent(own.warned),
            percent(own.q2), percent(own.index), ("%.1f"):format(runs.median(own.width) / runs.median(own.error)),
            percent(own.moment), percent(own.probability) }
    end
    print(format.table(rows, "lr"))
    print "Targets, over all: silent under 3%; indices 88 to 99%, with width / error under 8; probabilities 85% or more"
end

local function warnings()
    local warned, by_code = {}, {}
    for i, case in ipairs(simulators) do
        for design = 1, 25 do
            local model = runs.fit(case, 10 * #case.inputs, SEED + 100 * i + design)
            if true_error(case, model) < 0.01 then
                local first = model.warnings[1]
                warned[#warned + 1] = first and 1 or 0
                by_code[first and first.code or "none"] = (by_code[first and first.code or "none"] or 0) + 1
            end
        end
    end
    print(("Latin hypercubes of 10 runs an input with a true Q² over 0.99: %s of %d have a warning "
        .. "(target: under 5%%) %s")
        :format(percent(warned), #warned, format.literal(by_code)))
end

local function enrich()
    local reached, spent, count = {}, {}, 0
    for i, case in ipairs(simulators) do
        for t, target in ipairs { 0.9, 0.95, 0.99, 0.999 } do
            local result = surro.enrich { inputs = case.inputs, f = case.f, target = target, budget = 200,
                design = { "lhs", n = 10, seed = SEED + 10 * i + t } }
            count = count + 1
            if result.reason == "target" then
                reached[#reached + 1] = true_error(case, result.model) <= 2 * (1 - target) and 1 or 0
                spent[#spent + 1] = #result.x
            end
        end
    end
    print(("enrich: %d of %d loops stop at their target, after %d runs in the median; %s of those are within twice its "
        .. "error (target: 85%% or more)"):format(#reached, count, runs.median(spent) // 1, percent(reached)))
end

local function intervals()
    local rows = { { "95% intervals of", "12 runs", "25", "50", "100" } }
    for _, spec in ipairs { "pce", "kriging", "pck", "auto" } do
        local row = { spec }
        for _, n in ipairs { 12, 25, 50, 100 } do
            local held = {}
            for i, case in ipairs(simulators) do
                local x, y = runs.of(case, 500, 999, "random")
                for design = 1, 3 do
                    local _, low, high = runs.fit(case, n, SEED + 10 * i + design, spec):predict(x, { interval = 0.95 })
                    for j = 1, #x do
                        held[#held + 1] = low:get(j, 1) <= y:get(j, 1) and y:get(j, 1) <= high:get(j, 1) and 1 or 0
                    end
                end
            end
            row[#row + 1] = percent(held)
        end
        rows[#rows + 1] = row
    end
    print(format.table(rows, "lr"))
end

for _, part in ipairs { { "fits", fits }, { "warnings", warnings }, { "enrich", enrich },
    { "intervals", intervals } } do
    if (arg[1] or "all") == "all" or arg[1] == part[1] then
        part[2]()
    end
end
