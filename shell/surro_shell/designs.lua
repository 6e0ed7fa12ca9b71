-- What the commands design and extend share: their flags, and the spec that those make.
local data = require "surro_shell.data"
local usage = require "surro_shell.usage"

local designs = {}

---@param default string the method
---@return shell.Flag[]
function designs.flags(default)
    return {
        { "-n", "the number of points; needed unless the method's table has n", value = "N", whole = 1 },
        { "--method", "a design's name, or a Lua table; by default " .. default, value = "SPEC", kind = "design" },
        { "--seed", "draws other points", value = "S", whole = 0 },
        { "-o", "write to a file", value = "FILE" },
    }
end

---A flag overrides the same option in the method's table.
---@param flags table
---@param default string
---@return table
function designs.spec(flags, default)
    local method = flags.method or default
    if not flags.n and not method:find("{") then
        usage.fail("-n N is missing: the number of points")
    end
    return data.spec("design", method, { n = flags.n, seed = flags.seed })
end

return designs
