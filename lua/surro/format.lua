-- Numbers, specs and tables as text for people.
local format = {}

---@param text string
---@return integer
local function width_of(text)
    return utf8.len(text) or #text
end

---@param number number
---@param digits integer?
---@return string
function format.number(number, digits)
    return number ~= number and "nan" or ("%." .. (digits or 6) .. "g"):format(number)
end

---As number, but with no exponent for those from 1 to 9999.
---@param number number
---@param digits integer
---@return string
function format.plain(number, digits)
    local text = format.number(number, digits)
    return text:find("e%+0[1-3]$") and ("%.0f"):format(tonumber(text)) or text
end

---Enough digits to tell apart the numbers of a range, which may be narrow beside its distance from 0.
---@param low number
---@param high number
---@param fewest integer
---@return integer
function format.digits_within(low, high, fewest)
    local ratio = math.max(math.abs(low), math.abs(high)) / (high - low)
    return ratio > 1 and ratio < math.huge and math.min(math.max(math.ceil(math.log(ratio, 10)) + 3, fewest), 17)
        or fewest
end

---With the fewest digits that read back to the same number.
---@param number number
---@return string
function format.exact(number)
    local whole = math.tointeger(number)
    if whole then
        return ("%d"):format(whole)
    end
    local text
    for digits = 15, 17 do
        text = (not text or tonumber(text) ~= number) and format.number(number, digits) or text
    end
    return (text:gsub(",", ".")) -- a host program may have set a locale
end

---Text from outside as one line of UTF-8 that is safe on a terminal, cut to `most` bytes.
---@param text string
---@param most integer?
---@return string
function format.printable(text, most)
    local shown = text:sub(1, most):gsub("[\0-\31\127]", " ")
    while not utf8.len(shown) do
        local _, bad = utf8.len(shown)
        shown = shown:sub(1, bad - 1) .. "?" .. shown:sub(bad + 1)
    end
    return shown .. (#text > #shown and "..." or "")
end

---"1 run", "2 runs".
---@param count integer
---@param noun string
---@return string
function format.count(count, noun)
    return ("%d %s%s"):format(count, noun, count == 1 and "" or "s")
end

---"a, b, c and 7 more".
---@param items (string|number)[]
---@param most integer?
---@return string
function format.list(items, most)
    local shown = math.min(#items, most or 12)
    return table.concat(items, ", ", 1, shown) .. (shown < #items and (" and %d more"):format(#items - shown) or "")
end

---"line 3", "lines 3, 7".
---@param noun string
---@param numbers integer[]
---@param most integer?
---@return string
function format.numbered(noun, numbers, most)
    return ("%s%s %s"):format(noun, #numbers > 1 and "s" or "", format.list(numbers, most))
end

---"radius (m)"
---@param name string
---@param unit string?
---@return string
function format.with_unit(name, unit)
    return unit and ("%s (%s)"):format(name, unit) or name
end

---The other way: a header may have its unit in brackets, unless a row of units gave one.
---@param header string
---@param unit string?
---@return string name
---@return string? unit
function format.name_and_unit(header, unit)
    local name, inside = header:match("^(.-%S)%s+%((.+)%)$")
    if not name then
        name, inside = header:match("^(.-%S)%s*%[([^=]+)%]$")
    end
    if unit or not name or inside:find("^[%d%s,-]+$") then -- an index, as in x[1]
        return header, unit
    end
    return name, inside
end

---@param map table
---@return string[]
function format.sorted_keys(map)
    local keys = {}
    for key in pairs(map) do
        keys[#keys + 1] = type(key) == "string" and key or nil
    end
    table.sort(keys)
    return keys
end

---A spec, or any plain data, as the Lua that makes it.
---@param value any
---@return string
function format.literal(value)
    if type(value) ~= "table" then
        return type(value) == "string" and ("%q"):format(value)
            or type(value) == "number" and (format.number(value, 15):gsub("inf", "math.huge"))
            or tostring(value)
    end
    local parts = { value.method and format.literal(value.method) }
    for _, item in ipairs(value) do
        parts[#parts + 1] = format.literal(item)
    end
    for _, key in ipairs(format.sorted_keys(value)) do
        local name = key:match("^[%a_][%w_]*$") or ("[%q]"):format(key)
        parts[#parts + 1] = key ~= "method" and name .. " = " .. format.literal(value[key]) or nil
    end
    return #parts == 0 and "{}" or "{ " .. table.concat(parts, ", ") .. " }"
end

---Rows of cells in aligned columns. `alignment` has an l or an r for each; the last one repeats.
---@param rows string[][]
---@param alignment string
---@param indent string?
---@return string
function format.table(rows, alignment, indent)
    local widths, lines = {}, {}
    for _, row in ipairs(rows) do
        for j, cell in ipairs(row) do
            widths[j] = math.max(widths[j] or 0, width_of(cell))
        end
    end
    for i, row in ipairs(rows) do
        local cells = {}
        for j, cell in ipairs(row) do
            local padding, side = (" "):rep(widths[j] - width_of(cell)), math.min(j, #alignment)
            cells[j] = alignment:sub(side, side) == "r" and padding .. cell or cell .. padding
        end
        lines[i] = ((indent or "") .. table.concat(cells, "  ")):gsub(" +$", "")
    end
    return table.concat(lines, "\n")
end

return format
