-- What the examples of Azzi et al. (2018) share: the ways to build the model, and their scores.
local study = {}

study.ROUTES = {
    { name = "linear", spec = { "kl", interpolator = "linear" } },
    { name = "rbf", spec = { "kl", interpolator = "rbf" } },
    { name = "kriging", spec = { "kl", interpolator = "kriging" } },
    { name = "covariance", spec = { "kl", route = "covariance" } },
    { name = "kriged", spec = { "kl", route = "covariance", interpolator = "kriging" } },
}

---The mean over the points of a metric of the simulated and the predicted sample at each.
---@param metric string
---@param truth surro.Matrix
---@param predicted surro.Matrix
---@return number
function study.score(metric, truth, predicted)
    local sum = 0
    for i = 1, #truth do
        sum = sum + surro.metric(metric, truth:row(i), predicted:row(i))
    end
    return sum / #truth
end

---@param label string
---@param cells string[]
function study.print_row(label, cells)
    print((("%-12s" .. ("%-18s"):rep(#cells)):format(label, table.unpack(cells)):gsub(" +$", "")))
end

---A figure of ours, with the paper's in brackets if it has one.
---@param ours number
---@param papers number?
---@return string
function study.cell(ours, papers)
    return ("%.4f"):format(ours) .. (papers and (" (%g)"):format(papers) or "")
end

return study
