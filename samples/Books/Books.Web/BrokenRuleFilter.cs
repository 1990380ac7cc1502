using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;

namespace Books;

/// <summary>Answers a request that breaks a rule with a 400.</summary>
internal sealed class BrokenRuleFilter : IExceptionFilter
{
    public void OnException(ExceptionContext context)
    {
        if (context.Exception is BrokenRuleException broken)
        {
            context.Result = new BadRequestObjectResult(new ProblemDetails { Title = broken.Message });
        }
    }
}
