---Sixteen hex digits that change with the text: 64-bit FNV-1a. Journals keep them, so it must never change.
---@param text string
---@return string
return function(text)
    local hash, byte = 0xcbf29ce484222325, string.byte
    for i = 1, #text do
        hash = (hash ~ byte(text, i)) * 0x100000001b3
    end
    return ("%016x"):format(hash)
end
