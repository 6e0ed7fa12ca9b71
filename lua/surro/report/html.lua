-- HTML in which a string is always text: only what these functions make is markup.
local html = {}

local Markup = {}
local ENTITIES = { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;", ["'"] = "&#39;" }

---@alias html.Content string|table|false a text, markup, or an array of these

---@param source string
---@return table
function html.raw(source)
    return setmetatable({ source = source }, Markup)
end

---@param content html.Content
---@return string
function html.source(content)
    if type(content) == "string" then
        return (content:gsub("[&<>\"']", ENTITIES))
    elseif not content or getmetatable(content) == Markup then
        return content and content.source or ""
    end
    local parts = {}
    for i, item in ipairs(content) do
        parts[i] = html.source(item)
    end
    return table.concat(parts)
end

---@param name string a tag, with any class after a dot
---@param ... html.Content
---@return table
function html.tag(name, ...)
    local tag, class = name:match("^(%w+)%.?(.*)$")
    local is_inline = tag == "code" or tag == "strong" or tag == "td" or tag == "th"
    return html.raw(("<%s%s>%s</%s>%s"):format(tag, class ~= "" and (' class="%s"'):format(class) or "",
        html.source { ... }, tag, is_inline and "" or "\n"))
end

---@param items html.Content[]
---@return table
function html.list(items)
    local entries = {}
    for i, item in ipairs(items) do
        entries[i] = html.tag("li", item)
    end
    return html.tag("ul", entries)
end

---The first row is the headings. `alignment` has an l or an r for each column.
---@param rows html.Content[][]
---@param alignment string
---@return table
function html.table(rows, alignment)
    local lines = {}
    for i, row in ipairs(rows) do
        local cells = {}
        for j, cell in ipairs(row) do
            cells[j] = html.tag((i == 1 and "th" or "td") .. (alignment:sub(j, j) == "r" and ".number" or ""), cell)
        end
        lines[i] = html.tag("tr", cells)
    end
    return html.tag("div.scrolls", html.tag("table", lines))
end

---Gnuplot's SVG as one of several in a page: without its own titles, and with ids of its own.
---@param svg string
---@param number integer
---@param label string
---@return table
function html.picture(svg, number, label)
    local box, body = svg:match('<svg[^>]-viewBox="([^"]*)"[^>]*>(.*)</svg>')
    body = body:gsub("<title>.-</title>", ""):gsub("<desc>.-</desc>", ""):gsub("[\t\n]+", " ")
    body = body:gsub("<[^>]*>", function(tag)
        return (tag:gsub(" id=(['\"])", " id=%1p" .. number .. "-"):gsub("xlink:href='#", "href='#p" .. number .. "-")
            :gsub("url%(#", "url(#p" .. number .. "-"))
    end)
    return html.raw(('<svg viewBox="%s" role="img" aria-label="%s">%s</svg>'):format(box, html.source(label), body))
end

local STYLE = [[
body { font: 16px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 62rem; margin: 0 auto;
       padding: 1rem 1rem 3rem; overflow-wrap: anywhere }
h1 { font-size: 1.7rem; line-height: 1.2; margin-bottom: .2rem }
h2 { font-size: 1.25rem; margin-top: 2.2rem; border-bottom: 1px solid #ddd }
h3 { font-size: 1.05rem; margin: 1.4rem 0 .3rem }
.aside, figcaption { color: #555; font-size: .9rem }
.verdict { border-left: .4rem solid #777; background: #f5f7f8; padding: .1rem 1.1rem .4rem; margin: 1.2rem 0 }
.verdict h2 { border: 0; margin: .8rem 0 0 }
.verdict p, .verdict ul { margin: .45rem 0 }
.good { border-color: #009e73 } .fair { border-color: #0072b2 }
.rough, .doubtful { border-color: #e69f00 } .poor { border-color: #d55e00 }
.figures, .panels { display: grid; gap: 1rem 1.5rem; align-items: start;
                    grid-template-columns: repeat(auto-fill, minmax(min(24rem, 100%), 1fr)) }
.panels { grid-template-columns: repeat(auto-fill, minmax(min(17rem, 100%), 1fr)) }
figure { margin: 0; break-inside: avoid }
svg { width: 100%; height: auto; display: block }
.scrolls { overflow-x: auto }
table { border-collapse: collapse; font-size: .92rem; overflow-wrap: normal }
th, td { text-align: left; padding: .2rem 1.1rem .2rem 0; border-bottom: 1px solid #e6e6e6; vertical-align: top }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap }
code, pre { font: .88em ui-monospace, monospace; background: #eef1f3; padding: .1em .3em }
code { display: inline-block }
pre { padding: .7rem; white-space: pre-wrap }
]]

---A whole page, which may load nothing and run nothing.
---@param title string
---@param body html.Content
---@return string
function html.page(title, body)
    return ([[
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>%s</title>
<style>
%s</style>
</head>
<body>
%s</body>
</html>
]]):format(html.source(title), STYLE, html.source(body))
end

return html
