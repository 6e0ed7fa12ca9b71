local core = require "surro.core"
local runs = require "support.runs"
local system = require "support.system"
local tap = require "support.tap"

local FIXTURES = system.source .. "/tests/fixtures/models/"

-- Each fixture has, beside it, what it predicted when it was written. Neither ever changes.
for name in system.output("ls " .. system.quote(FIXTURES)):gmatch("(%S+)%.json") do
    tap.test("the stored model " .. name .. " opens and predicts as it did", function()
        local model, recorded = surro.load(FIXTURES .. name .. ".json"), surro.read(FIXTURES .. name .. ".csv")
        local has_variance = recorded.names[#recorded.names]:find("_variance$") ~= nil
        local means, variances = model:predict(recorded, { variance = has_variance })
        tap.near(means, recorded:select(model.outputs), 1e-8)
        for _, output in ipairs(variances and model.outputs or {}) do
            tap.near(variances:select(output), recorded:select(output .. "_variance"), 1e-8)
        end
        tap.contains(tostring(model), "by cross-validation")
    end)
end

runs.fit(surro.functions.ishigami, 25, 1, "pck"):save("good.json")
local good = system.read("good.json")

tap.test("saving a loaded model gives the same file", function()
    surro.load("good.json"):save("again.json")
    tap.equal(system.read("again.json"), good)
end)

tap.test("a file cut off anywhere is refused with its name", function()
    for length = 1, #good - 2, 97 do
        tap.fails("cut.json: the model file is damaged or cut off: line 1", surro.load,
            system.write("cut.json", good:sub(1, length)))
    end
end)

tap.test("other files are told apart from models", function()
    tap.fails("cannot read none.json: No such file", surro.load, "none.json")
    tap.fails("not a surro model file", surro.load, system.write("a.json", "a,b\n1,2\n"))
    tap.fails("not a surro model file", surro.load, system.write("a.json", '{"version": 1}'))
    tap.fails("format version 9", surro.load, system.write("a.json", (good:gsub('"version": 2', '"version": 9'))))
    tap.fails("needs the kernel 'mine', which is not loaded", surro.load,
        system.write("a.json", (good:gsub('"matern"', '"mine"'))))
end)

-- Calls `visit` with each container and key of a tree; of a long array, only the first items.
local function each_field(tree, visit)
    for _, key in ipairs { 1, 2, table.unpack(require("surro.format").sorted_keys(tree)) } do
        if tree[key] ~= nil then
            visit(tree, key)
            if type(tree[key]) == "table" then
                each_field(tree[key], visit)
            end
        end
    end
end

for name in system.output("ls " .. system.quote(FIXTURES)):gmatch("(%S+)%.json") do
    tap.test("with any one field spoiled, " .. name .. " is refused by name or still predicts numbers", function()
        local file, refused = core.from_json(system.read(FIXTURES .. name .. ".json")), 0
        each_field(file, function(parent, key)
            local original = parent[key]
            for _, wrong in ipairs { -1, 0, 1e300, "text", {}, { 1, 60 }, false } do
                parent[key] = wrong
                local loaded, model = pcall(surro.load, system.write("bad.json", core.to_json(file)))
                if loaded then
                    local predicted, means = pcall(model.predict, model, model.x)
                    tap.between(predicted and means or 0, -math.huge, math.huge)
                    model:describe()
                else
                    refused = refused + 1
                    tap.contains(model, "bad.json: ")
                end
            end
            parent[key] = original
        end)
        tap.between(refused, 100, math.huge)
    end)
end

tap.done()
