-- Cortesi et al. (2019), Tables 5 and 6: moments and Sobol' indices of Ishigami's and Sobol's functions.
--   surro examples/papers/cortesi_indices.lua [quick|paper]
local choose = require "choose"
local common = require "cortesi_common"

local designs = choose { quick = 1, paper = 9 }
local ishigami, sobol8 = surro.functions.ishigami, surro.functions.sobol8

local TABLES = {
    {
        title = "Table 5: Ishigami",
        case = ishigami,
        runs = 200,
        methods = common.methods(10, 3, 1e-3),
        labels = { "S1", "S2", "S3", "S12", "S13", "S23", "S123" },
        exact = { ishigami.first[1], ishigami.first[2], 0, 0, ishigami.total[3], 0, 0 },
        pick = function(s)
            local highest = s.total[1] - s.first[1] - s.second[1][2] - s.second[1][3]
            return { s.first[1], s.first[2], s.first[3], s.second[1][2], s.second[1][3], s.second[2][3], highest }
        end,
    },
    {
        title = "Table 6: Sobol's function",
        case = sobol8,
        runs = 150,
        methods = common.methods(4, 2),
        labels = { "S1", "S2", "S3", "S4", "S5", "S6", "S7", "S8" },
        exact = sobol8.first,
        pick = function(s) return { table.unpack(s.first, 1, 8) } end,
    },
}

---@param heading string
---@param values number[]
---@return string[]
local function column(heading, values)
    local cells = { heading }
    for i, value in ipairs(values) do
        cells[i + 1] = ("%.4f"):format(value):gsub("^-(0.0+)$", "%1")
    end
    return cells
end

for _, study in ipairs(TABLES) do
    local columns = {
        { "", "Q2", "mean", "variance", table.unpack(study.labels) },
        column("exact", { 1, study.case.mean, study.case.variance, table.unpack(study.exact) }),
    }
    for _, method in ipairs(study.methods) do
        local medians = common.medians(study.case, study.runs, designs, method.spec, function(model)
            local indices = model:sobol()
            return { 1 - model:loo(), indices.mean, indices.variance, table.unpack(study.pick(indices)) }
        end)
        table.insert(columns, column(method.name, medians))
    end
    common.print(("%s, %d runs, medians over %d"):format(study.title, study.runs, designs), columns)
end
