package hook

import (
	"context"
	"encoding/json"

	"github.com/mmspec/mmspec/internal/support/process"
)

// ByCommand runs the command once per request, with the request on its standard input.
func ByCommand(command process.Command, dir string) Caller {
	return func(ctx context.Context, request Request) (Response, error) {
		input, err := json.Marshal(request)
		if err != nil {
			return Response{}, err
		}
		output, runErr := command.Run(ctx, dir, append(input, '\n'))
		response, err := parseResponse(output)
		// A refusal may come with a non-zero exit status; a success may not.
		if runErr != nil && (err != nil || response.OK) {
			return Response{}, runErr
		}
		return response, err
	}
}
