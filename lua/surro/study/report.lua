-- What a study gives: quartiles, a printed table and a matrix.
local arguments = require "surro.arguments"
local core = require "surro.core"
local format = require "surro.format"
local matrix = require "surro.matrix"
local notes = require "surro.notes"

---@class surro.StudyResult
---@field method string
---@field design string
---@field size integer
---@field errors number[] one a replication; NaN where the fit failed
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
---@field metric string|table
local Study = {}
local meta = { __index = Study, __metatable = "surro.study" }
local report = { methods = Study,
    FIELDS = { "designs", "methods", "metric", "replications", "results", "sizes", "test_size" } }

local QUARTILES = { "min", "q1", "median", "q3", "max" }

---Of the fits that succeeded, interpolating between the sorted errors as R and NumPy do.
---@param result surro.StudyResult
local function set_quartiles(result)
    local sorted = {}
    for _, value in ipairs(result.errors) do
        sorted[#sorted + 1] = value == value and value or nil
    end
    table.sort(sorted)
    for i, name in ipairs(QUARTILES) do
        local below, fraction = math.modf(1 + (#sorted - 1) * (i - 1) / 4)
        local low = sorted[below] or 0 / 0
        result[name] = low + fraction * ((sorted[below + 1] or low) - low)
    end
end

---The errors of one method at one size and design; those two may be left out if the study has only one.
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
---@return surro.Matrix
function Study:matrix()
    arguments.self(self, "study", "matrix")
    local width, names, rows = #self.methods * #self.designs, { "size", "replication" }, {}
    for i, result in ipairs(self.results) do
        local column, rows_above = 3 + (i - 1) % width, (i - 1) // width * self.replications
        names[column] = result.method .. (#self.designs > 1 and "/" .. result.design or "")
        for replication, value in ipairs(result.errors) do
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
    for i, result in ipairs(self.results) do
        local row = { tostring(result.size), result.design, result.method }
        for _, name in ipairs(QUARTILES) do
            row[#row + 1] = #result.failures < self.replications and format.number(result[name], 3) or "-"
        end
        row[#row + 1] = #result.failures > 0 and #result.failures .. " failed" or nil
        rows[i + 1] = row
    end
    local title = ("%s on %s, over %s"):format(type(self.metric) == "string" and self.metric
        or format.literal(self.metric), format.count(self.test_size, "test point"),
        format.count(self.replications, "replication"))
    return table.concat({ title, format.table(rows, "rllr"), table.unpack(failure_lines(self)) }, "\n")
end

---Completes a study whose errors are all in.
---@param self surro.Study
---@return surro.Study
function report.finish(self)
    for _, result in ipairs(self.results) do
        set_quartiles(result)
    end
    local failures = failure_lines(self)
    if #failures > 0 then
        notes.give("candidate_failed", "the quartiles leave out fits that failed; " .. failures[1])
    end
    return setmetatable(self, meta)
end

return report
