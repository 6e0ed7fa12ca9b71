---The setting that the script's first argument names; the quick one by default.
---@generic T
---@param settings { quick: T, paper: T }
---@param second string? what to call a second argument, if the script takes one
---@return T
return function(settings, second)
    if #arg > (second and 2 or 1) or not settings[arg[1] or "quick"] then
        io.stderr:write(("usage: surro %s [quick|paper%s]\n"):format(arg[0], second and " [" .. second .. "]" or ""))
        os.exit(2)
    end
    return settings[arg[1] or "quick"]
end
