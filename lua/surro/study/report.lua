-- What a study gives: quartiles, a printed table and a matrix.
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local matrix = require "surro.matrix"
local notes = require "surro.notes"
local spelling = require "surro.spelling"

---@class surro.StudyResult
---@field method string
---@field design string
---@field size integer
---@field errors number[] one a replication; NaN where the fit failed
---@field scores table<string, number[]> the same for each metric
---@field seconds number[] that each fit took
---@field medians table<string, number> of each metric, and of the `seconds`
---@field failures { replication: integer, message: string }[]
---@field notes string[] of the fits, each once
---@field min number
---@field q1 number
---@field median number
---@field q3 number
---@field max number

---@class surro.Study
---@field results surro.StudyResult[] by size, then design, then method
---@field methods string[]
---@field designs string[]
---@field sizes integer[]
---@field replications integer
---@field test_size integer
---@field metric string|table the first
---@field metrics string[]
local Study = {}
local meta = { __index = spelling.index(Study), __metatable = "surro.study" }
local report = { methods = Study,
    FIELDS = { "designs", "methods", "metric", "metrics", "replications", "results", "sizes", "test_size" } }

local QUARTILES = { "min", "q1", "median", "q3", "max" }

---Of the fits that succeeded.
---@param values number[]
---@return number[]
local function quartiles(values)
    return core.column_quantiles(core.matrix(values), core.matrix { 0, 0.25, 0.5, 0.75, 1 }):column(1)
end

---@param result surro.StudyResult
local function summarise(result)
    for i, value in ipairs(quartiles(result.errors)) do
        result[QUARTILES[i]] = value
    end
    result.medians = { seconds = quartiles(result.seconds)[3] }
    for name, scores in pairs(result.scores) do
        result.medians[name] = quartiles(scores)[3]
    end
end

---The errors of one method at one size and design; those two may be left out if the study has only one.
---@usage study:result("pce", 30).median
---@param method string
---@param size integer?
---@param design string?
---@return surro.StudyResult
function Study:result(method, size, design)
    arguments.self(self, "study", "result")
    local found = {}
    core.find_name("method", tostring(method), self.methods)
    for _, result in ipairs(self.results) do
        local matches = result.method == method and result.size == (size or result.size)
            and result.design == (design or result.design)
        found[#found + 1] = matches and result or nil
    end
    return #found == 1 and found[1] or arguments.fail("give one of the sizes (%s), then one of the designs (%s)",
        format.list(self.sizes), format.list(self.designs))
end

---Every error: a row for each size and replication, and a column for each method and design.
---`figure` names another of the metrics, or "seconds".
---@usage study:matrix("seconds")
---@param figure string?
---@return surro.Matrix
function Study:matrix(figure)
    arguments.self(self, "study", "matrix")
    if figure ~= nil then
        core.find_name("figure", arguments.expect(figure, "string", "the figure"),
            { "seconds", table.unpack(self.metrics) })
    end
    local width, names, rows = #self.methods * #self.designs, { "size", "replication" }, {}
    for i, result in ipairs(self.results) do
        local column, rows_above = 3 + (i - 1) % width, (i - 1) // width * self.replications
        names[column] = result.method .. (#self.designs > 1 and "/" .. result.design or "")
        for replication, value in ipairs(result.scores[figure] or result[figure or "errors"]) do
            rows[rows_above + replication] = rows[rows_above + replication] or { result.size, replication }
            rows[rows_above + replication][column] = value
        end
    end
    return matrix.new(rows, names)
end

---@param self surro.Study
---@return string[]
local function failure_lines(self)
    local lines = {}
    for _, result in ipairs(self.results) do
        local first = result.failures[1]
        lines[#lines + 1] = first and ("%s failed on %d of %d %s designs of %s, first on number %d: %s"):format(
            result.method, #result.failures, self.replications, result.design, format.count(result.size, "run"),
            first.replication, first.message)
    end
    return lines
end

---@param self surro.Study
---@return string
function meta.__tostring(self)
    local rows = { { "runs", "design", "method", table.unpack(QUARTILES) } }
    local others = { table.unpack(self.metrics, 2) }
    others[#others + 1] = "seconds"
    table.move(others, 1, #others, #rows[1] + 1, rows[1])
    for i, result in ipairs(self.results) do
        local row = { tostring(result.size), result.design, result.method }
        for _, name in ipairs(QUARTILES) do
            row[#row + 1] = #result.failures < self.replications and format.number(result[name], 3) or "-"
        end
        for _, name in ipairs(others) do
            row[#row + 1] = #result.failures < self.replications and format.number(result.medians[name], 3) or "-"
        end
        row[#row + 1] = #result.failures > 0 and #result.failures .. " failed" or nil
        rows[i + 1] = row
    end
    local title = ("%s on %s, over %s; then the median %s"):format(type(self.metric) == "string" and self.metric
        or format.literal(self.metric), format.count(self.test_size, "test point"),
        format.count(self.replications, "replication"), format.list(others))
    return table.concat({ title, format.table(rows, "rllr"), table.unpack(failure_lines(self)) }, "\n")
end

---Completes a study whose errors are all in.
---@param self surro.Study
---@return surro.Study
function report.finish(self)
    for _, result in ipairs(self.results) do
        summarise(result)
    end
    local failures = failure_lines(self)
    if #failures > 0 then
        notes.give("candidate_failed", "the quartiles leave out fits that failed; " .. failures[1])
    end
    return setmetatable(self, meta)
end

return report
