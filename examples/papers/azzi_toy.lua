-- Tables 1 and 2 of Azzi et al. (2018), on their toy process:  surro examples/papers/azzi_toy.lua [quick|paper]
-- Each figure is the median, over Latin hypercubes, of the mean over uniform test points.
local choose = require "choose"
local figures = require "figures"
local median = require "median"
local process = require "azzi.process"
local study = require "azzi.study"

local setting = choose {
    quick = { test_size = 40, designs = { 1, 1 }, points = { 30 }, seeds = { 50 } },
    paper = { test_size = 300, designs = { 21, 5 }, points = { 30, 60, 100, 200 }, seeds = { 50, 100, 1000 } },
}

local METRICS = { "intersection", "hellinger", "jensen_shannon", "ks" }
local TABLE_1 = { linear = { 0.89, 0.06, 0.004 }, kriging = { 0.96, 0.025, 0.001 }, covariance = { 0.55, 0.27, 0.03 } }
local TABLE_2 = { -- a row for each number of seeds, and a column for each number of points
    linear = { { 0.89, 0.92, 0.95, 0.96 }, { 0.9, 0.94, 0.95, 0.96 }, { 0.96, 0.96, 0.97, 0.98 } },
    kriging = { { 0.96, 0.97, 0.99, 0.99 }, { 0.96, 0.98, 0.99, 0.99 }, { 0.98, 0.99, 0.99, 0.99 } },
    covariance = { { 0.55, 0.56, 0.65, 0.63 }, { 0.63, 0.62, 0.66, 0.59 }, { 0.7, 0.77, 0.72, 0.71 } },
}

---@param points integer
---@param seeds integer
---@param designs integer
---@param metrics string[]
---@return table<string, number[][]> scores by route, then metric, then design
local function measure(points, seeds, designs, metrics)
    local scores = {}
    for draw = 1, designs do
        local x, y = process.runs("lhs", points, seeds, draw)
        local test, truth = process.runs("random", setting.test_size, seeds, draw)
        for _, route in ipairs(study.ROUTES) do
            local predicted = surro.fit(x, y, route.spec, process.inputs):predict(test)
            local own = scores[route.name] or {}
            for m, metric in ipairs(metrics) do
                own[m] = own[m] or {}
                own[m][draw] = study.score(metric, truth, predicted)
            end
            scores[route.name] = own
        end
    end
    return scores
end

print("Table 1: 30 points and 50 seeds; the paper's figures are in brackets")
study.print_row("", METRICS)
local first = measure(30, 50, setting.designs[1], METRICS)
for _, route in ipairs(study.ROUTES) do
    local cells = {}
    for m, scores in ipairs(first[route.name]) do
        cells[m] = study.cell(median(scores), (TABLE_1[route.name] or {})[m])
    end
    study.print_row(route.name, cells)
end

for n, seeds in ipairs(setting.seeds) do
    print(("\nTable 2: histogram intersection with %d seeds"):format(seeds))
    local headings, columns = {}, {}
    for m, points in ipairs(setting.points) do
        headings[m], columns[m] = points .. " points", measure(points, seeds, setting.designs[2], { "intersection" })
    end
    study.print_row("", headings)
    for _, route in ipairs(study.ROUTES) do
        local cells, papers = {}, TABLE_2[route.name]
        for m, column in ipairs(columns) do
            cells[m] = study.cell(median(column[route.name][1]), papers and papers[n][m])
        end
        study.print_row(route.name, cells)
    end
end

local x, y = process.runs("lhs", 30, 50, 1)
print("\n" .. tostring(surro.fit(x, y, "kl", process.inputs):advice()))
local test, truth = process.runs("random", 3, 50, 1)
for _, route in ipairs(study.ROUTES) do
    figures.save("azzi_toy_" .. route.name, surro.plot.samples(surro.fit(x, y, route.spec, process.inputs), test,
        truth))
end
