-- Prints docs/plugin-reference.md from the methods' declarations.
local core = require "surro.core"
local format = require "surro.format"
local help = require "surro.help"

local function cell(text)
    return (text:gsub("[|*<]", "\\%0"))
end

local function print_options(options, skipped)
    local has_rows = false
    for _, option in ipairs(options) do
        if not skipped[option.name] then
            local meaning, values, default = help.of_option(option)
            io.write(has_rows and "" or "\n| Option | Sets | Takes | Default |\n|---|---|---|---|\n")
            print(("| `%s` | %s | %s | %s |"):format(option.name, cell(meaning), cell(values), cell(default or "")))
            has_rows = true
        end
    end
end

-- Those that all of several methods declare alike.
local function common_options(methods)
    local counts, common, is_common = {}, {}, {}
    for _, method in ipairs(methods) do
        for _, option in ipairs(method.options) do
            counts[format.literal(option)] = (counts[format.literal(option)] or 0) + 1
        end
    end
    for _, option in ipairs(#methods > 1 and methods[1].options or {}) do
        if counts[format.literal(option)] == #methods then
            common[#common + 1], is_common[option.name] = option, true
        end
    end
    return common, is_common
end

print [[
# Plugin reference

Every bundled method with its options, as `surro help NAME` shows them. This page is made from their
declarations, by `shell/run tests/docs/reference.lua > docs/plugin-reference.md`.]]

for _, kind in ipairs(core.kinds()) do
    local methods = surro.plugins(kind)
    local common, is_common = common_options(methods)
    print(("\n## Kind: %s%s"):format(kind, #common > 0 and "\n\nEach also takes:" or ""))
    print_options(common, {})
    for _, method in ipairs(methods) do
        print(("\n### `%s`\n\n%s."):format(method.name, cell(method.summary)))
        print_options(method.options, is_common)
    end
end
