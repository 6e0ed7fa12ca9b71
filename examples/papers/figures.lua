-- Where the papers' examples put their figures: in the folder figures/, as SVG.
local figures = {}

---Draws a plot, and says where it is; or why it is not, since the numbers matter more.
---@param name string
---@param plot surro.Plot
function figures.save(name, plot)
    local path = "figures/" .. name .. ".svg"
    os.execute("mkdir -p figures")
    local done, problem = pcall(plot.save, plot, path)
    io.stdout:flush()
    io.stderr:write(done and "drew " .. path or "no figure: " .. tostring(problem), "\n")
end

return figures
